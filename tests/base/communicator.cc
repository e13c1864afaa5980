#include <polariton/base/communicator.h>

#include <gtest/gtest.h>

namespace
{
  TEST(Communicators, StreamMoreBytesThanOneMessageTakes)
  {
    // Bytes go in parts of 2^26, which is how more than 2 GB get across.
    const auto bytes_of = [](const unsigned int rank) {
      std::string bytes(rank == 1 ? (1 << 26) + 5 : rank, 'a');
      for (std::size_t i = 0; i < bytes.size(); i += 4099)
        bytes[i] = i % 127;
      return bytes;
    };
    const polariton::Communicator communicator;
    unsigned int                  sender = 0;
    communicator.stream_to_root(bytes_of(communicator.rank()),
                                [&](const std::string &bytes) {
                                  EXPECT_TRUE(bytes == bytes_of(sender++));
                                });
    EXPECT_EQ(sender, communicator.is_root() ? communicator.size() : 0);
  }
} // namespace
