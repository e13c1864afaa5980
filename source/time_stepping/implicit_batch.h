#ifndef polariton_time_stepping_implicit_batch_h
#define polariton_time_stepping_implicit_batch_h

#include <polariton/physics/faraday_law.h>
#include <polariton/time_stepping/implicit_cell.h>

#include "base/lanes.h"

namespace polariton
{
  /**
   * The work of the TrapezoidalRule on a LaneBatch of cells of degree @p r.
   * A cell of the box is treated as one of the layer without damping.
   */
  template <unsigned int r>
  class ImplicitBatch
  {
  public:
    static constexpr unsigned int n          = r + 1;
    static constexpr unsigned int n_electric = 2 * n * r;

    struct Coefficients
    {
      /** @p layer is null in the box. */
      void
      set(const unsigned int lane,
          const double      *densities,
          const LayerCell   *layer)
      {
        for (unsigned int k = 0; k < r * r; ++k)
          inverse_densities[k][lane] = 1. / densities[k];
        for (unsigned int k = 0; k < 2 * r; ++k)
          gains[k / r][k % r][lane] =
            layer != nullptr ? layer->gains[k / r][k % r] : 1.;
        for (unsigned int k = 0; k < n_electric; ++k)
          losses[k][lane] = layer != nullptr ? layer->losses[k] : 0.;
        is_layer[lane] = layer != nullptr ? 1. : 0.;
      }

      Lanes inverse_densities[r * r];
      Lanes gains[2][r];
      Lanes is_layer;
      Lanes losses[n_electric];
    };

    ImplicitBatch(const Space      &space,
                  const double     *all_coefficients,
                  const std::size_t index,
                  const double      half_step,
                  Fields           &state)
      : batch(index, space.cells.size())
      , coefficients(
          reinterpret_cast<const Coefficients *>(all_coefficients)[index])
      , derivative(&space.basis.derivative(0, 0))
      , weights(space.basis.gauss.weights.data())
      , half_step(half_step)
      , state(state)
    {}

    /**
     * Advance H as if E did not change, and write the right-hand side for its
     * change. @p loads are those on Faraday's law, or null, for each lane.
     */
    void
    predict(const std::array<const double *, n_lanes> &loads,
            double                                    *right_hand_side)
    {
      Lanes electric[n_electric];
      Lanes slopes[2][r][r];
      batch.load(state.electric.data(), electric);
      differentiate(electric, slopes);
      for (unsigned int lane = 0; lane < n_lanes; ++lane)
        if (loads[lane] != nullptr)
          for (unsigned int k = 0; k < r * r; ++k)
            slopes[0][k / r][k % r][lane] -=
              loads[lane][k] / (weights[k / r] * weights[k % r]);

      Lanes mean[r * r];
      step_magnetic<true>(slopes, mean);
      for (unsigned int k = 0; k < r * r; ++k)
        mean[k] *= half_step * weights[k / r] * weights[k % r];

      Lanes residual[n_electric];
      for (unsigned int j = 0; j < n; ++j)
        for (unsigned int i = 0; i < r; ++i)
          {
            const unsigned int x = j * r + i, y = (n + j) * r + i;
            Lanes              along_x = -coefficients.losses[x] * electric[x];
            Lanes              along_y = -coefficients.losses[y] * electric[y];
            for (unsigned int q = 0; q < r; ++q)
              {
                along_x -= derivative[q * n + j] * mean[q * r + i];
                along_y += derivative[q * n + j] * mean[i * r + q];
              }
            residual[x] = along_x;
            residual[y] = along_y;
          }
      batch.store(residual, right_hand_side);
    }

    /**
     * Finish the step. The system's @p solution is replaced by half the
     * change of E, which it is only up to the layer's stretch.
     */
    void
    correct(double *solution)
    {
      Lanes half_change[n_electric];
      batch.load(solution, half_change);
      for (unsigned int line = 0; line < 2 * n; ++line)
        for (unsigned int i = 0; i < r; ++i)
          half_change[line * r + i] *= coefficients.gains[line / n][i];
      batch.store(half_change, solution);

      Lanes slopes[2][r][r];
      Lanes mean[r * r];
      differentiate(half_change, slopes);
      step_magnetic<false>(slopes, mean);

      const std::size_t first = batch.cells[0] * n_electric;
      for (std::size_t i = first; i < first + batch.n_cells * n_electric; ++i)
        state.electric[i] += 2. * solution[i];
    }

    const LaneBatch batch;

  private:
    /** The slope of each component, by the point across it and that along it.
     */
    void
    differentiate(const Lanes (&electric)[n_electric],
                  Lanes (&slopes)[2][r][r]) const
    {
      for (unsigned int c = 0; c < 2; ++c)
        for (unsigned int q = 0; q < r; ++q)
          for (unsigned int i = 0; i < r; ++i)
            {
              Lanes sum = {};
              for (unsigned int j = 0; j < n; ++j)
                sum += derivative[q * n + j] * electric[(c * n + j) * r + i];
              slopes[c][q][i] = sum;
            }
    }

    /**
     * Advance H, and write its mean over the step. A correction is the same
     * for the part that starts from zero.
     */
    template <bool is_prediction>
    void
    step_magnetic(const Lanes (&slopes)[2][r][r], Lanes (&mean)[r * r])
    {
      Lanes total[r * r];
      Lanes split[r * r];
      batch.load(state.magnetic.data(), total);
      batch.load(state.split.data(), split);

      for (unsigned int iy = 0; iy < r; ++iy)
        for (unsigned int ix = 0; ix < r; ++ix)
          {
            const unsigned int k = iy * r + ix;
            const Lanes scale = half_step * coefficients.inverse_densities[k];

            FaradayLaw::SplitField<Lanes> before{};
            if (is_prediction)
              before = {total[k], split[k]};
            const auto middle = FaradayLaw::mean<Lanes>(
              before,
              {{-scale * slopes[1][ix][iy], scale * slopes[0][iy][ix]}},
              {{coefficients.gains[0][ix], coefficients.gains[1][iy]}});
            mean[k] = middle.total;
            total[k] += 2. * (middle.total - before.total);
            split[k] +=
              2. * coefficients.is_layer * (middle.split - before.split);
          }

      batch.store(total, state.magnetic.data());
      batch.store(split, state.split.data());
    }

    const Coefficients &coefficients;
    const double *const derivative;
    const double *const weights;
    const double        half_step;
    Fields             &state;
  };
} // namespace polariton

#endif
