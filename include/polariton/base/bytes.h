#ifndef polariton_base_bytes_h
#define polariton_base_bytes_h

#include <polariton/base/exceptions.h>

#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace polariton
{
  /**
   * Append values to a string of bytes: plain values as they lie in memory,
   * lists and strings behind their 64-bit length. Unlike a Boost archive, the
   * format depends on no library's version, so it can be stored for good.
   */
  class ByteWriter
  {
  public:
    template <typename T>
    ByteWriter &
    operator<<(const T &value)
    {
      static_assert(std::is_trivially_copyable_v<T>);
      return append(&value, 1);
    }

    ByteWriter &
    operator<<(const std::string &text)
    {
      *this << std::uint64_t{text.size()};
      return append(text.data(), text.size());
    }

    template <typename T>
    ByteWriter &
    operator<<(const std::vector<T> &values)
    {
      *this << std::uint64_t{values.size()};
      if constexpr (std::is_trivially_copyable_v<T>)
        append(values.data(), values.size());
      else
        for (const T &value : values)
          *this << value;
      return *this;
    }

    std::string bytes;

  private:
    template <typename T>
    ByteWriter &
    append(const T *values, const std::size_t n)
    {
      bytes.append(reinterpret_cast<const char *>(values), n * sizeof(T));
      return *this;
    }
  };



  /** Read what a ByteWriter wrote. The bytes must outlive this object. */
  class ByteReader
  {
  public:
    explicit ByteReader(const std::string_view bytes)
      : rest(bytes)
    {}

    template <typename T>
    ByteReader &
    operator>>(T &value)
    {
      static_assert(std::is_trivially_copyable_v<T>);
      std::memcpy(&value, take(sizeof(T)).data(), sizeof(T));
      return *this;
    }

    ByteReader &
    operator>>(std::string &text)
    {
      text = take(length());
      return *this;
    }

    template <typename T>
    ByteReader &
    operator>>(std::vector<T> &values)
    {
      values.resize(length());
      for (T &value : values)
        *this >> value;
      return *this;
    }

    bool
    at_end() const
    {
      return rest.empty();
    }

  private:
    std::size_t
    length()
    {
      std::uint64_t n = 0;
      *this >> n;
      require(n);
      return n;
    }

    void
    require(const std::size_t n) const
    {
      if (n > rest.size())
        throw ExcRunFailed("Stored data end too early.");
    }

    std::string_view
    take(const std::size_t n)
    {
      require(n);
      const std::string_view front = rest.substr(0, n);
      rest.remove_prefix(n);
      return front;
    }

    std::string_view rest;
  };
} // namespace polariton

#endif
