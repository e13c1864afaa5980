// A libFuzzer target for the parsers of units and shapes. A text is either
// refused with ExcInput or gives a sound result; all else is a finding.

#include <polariton/base/exceptions.h>
#include <polariton/input/values/decoding.h>
#include <polariton/input/values/shape_parser.h>
#include <polariton/input/values/value_parser.h>

#include <cstdint>
#include <cstdlib>

namespace
{
  using namespace polariton;

  void
  require(const bool condition)
  {
    if (!condition)
      std::abort();
  }

  void
  check(const Path &path)
  {
    require(!path.empty());
    for (const Piece &piece : path)
      {
        require(piece.length() > 0. && std::isfinite(piece.length()));
        require(std::abs(norm(piece.tangent(0.5)) - 1.) < 1e-9);
        require(std::isfinite(piece.distance_to({1., 2.})));
      }
  }

  void
  check(const Shape &shape)
  {
    const Path &outline = shape.outline;
    check(outline);
    for (std::size_t i = 0; i < outline.size(); ++i)
      require(distance(outline[i].end,
                       outline[(i + 1) % outline.size()].start) == 0.);
  }

  /** What is accepted must read back from its printed form. */
  void
  check(const double value, const Dimension dimension, const Units &units)
  {
    try
      {
        const double back =
          units.parse(units.exact(value, dimension), dimension);
        require(std::abs(back - value) <= 1e-15 * std::abs(value));
        require(!units.pretty(value, dimension).empty());
      }
    catch (const ExcInput &)
      {
        std::abort();
      }
  }

  template <typename Work>
  void
  allow_refusal(const Work &work)
  {
    try
      {
        work();
      }
    catch (const ExcInput &)
      {}
  }

  void
  try_all_parsers(const std::string &text, const Dimension dimension)
  {
    const Units units;
    allow_refusal([&] { check(ShapeParser::path(text, units)); });
    allow_refusal([&] { check(ShapeParser::shape(text, units)); });
    allow_refusal([&] { require(!ShapeParser::points(text, units).empty()); });
    allow_refusal(
      [&] { require(ShapeParser::box(text, units).diameter() > 0.); });
    allow_refusal([&] {
      for (const double x : ValueParser::quantities(text, dimension, {}, units))
        check(x, dimension, units);
    });
  }
} // namespace



/** The first byte chooses the dimension, and the others are the text. */
extern "C" int
LLVMFuzzerTestOneInput(const std::uint8_t *data, const std::size_t size)
{
  constexpr int n_dimensions = static_cast<int>(Dimension::power_per_depth) + 1;
  if (size > 0)
    allow_refusal([&] {
      try_all_parsers(decode_text({data + 1, data + size}),
                      static_cast<Dimension>(data[0] % n_dimensions));
    });
  return 0;
}
