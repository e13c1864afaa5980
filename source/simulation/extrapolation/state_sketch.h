#ifndef polariton_simulation_extrapolation_state_sketch_h
#define polariton_simulation_extrapolation_state_sketch_h

#include <polariton/discretization/fields.h>

namespace polariton
{
  /**
   * A random linear map from the fields in the box to a short vector, whose
   * square is about their energy: a CountSketch. It holds that for all
   * combinations of some hundred states at once. The map depends on the mesh,
   * but not on its partition.
   */
  class StateSketch
  {
  public:
    static constexpr unsigned int length = 1536;

    explicit StateSketch(const Space &space);

    /** Collective. */
    std::vector<double>
    operator()(const Fields &fields) const;

  private:
    /** Consecutive unknowns, which go to consecutive entries of the sketch. */
    struct Run
    {
      std::vector<double> Fields::*part;
      std::size_t                  first;
      unsigned int                 size;
      unsigned int                 target;
    };

    const Communicator communicator;
    std::vector<Run>   runs;

    /** For each unknown of the runs: the root of its mass, with a random sign.
     */
    std::vector<float> weights;
    unsigned int       longest_run = 0;
  };
} // namespace polariton

#endif
