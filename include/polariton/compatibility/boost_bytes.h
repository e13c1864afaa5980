#ifndef polariton_compatibility_boost_bytes_h
#define polariton_compatibility_boost_bytes_h

#include <boost/archive/binary_iarchive.hpp>
#include <boost/archive/binary_oarchive.hpp>
#include <boost/serialization/array.hpp>
#include <boost/serialization/string.hpp>
#include <boost/serialization/vector.hpp>

#include <sstream>
#include <string>

namespace polariton::meshing
{
  /** A Boost archive of some objects. Use ByteWriter in its place. */
  template <typename... Objects>
  std::string
  to_bytes(const Objects &...objects)
  {
    std::ostringstream stream;
    {
      boost::archive::binary_oarchive archive(stream);
      (archive << ... << objects);
    }
    return stream.str();
  }

  /** The inverse of to_bytes(). */
  template <typename... Objects>
  void
  from_bytes(const std::string &bytes, Objects &...objects)
  {
    std::istringstream              stream(bytes);
    boost::archive::binary_iarchive archive(stream);
    (archive >> ... >> objects);
  }
} // namespace polariton::meshing

#endif
