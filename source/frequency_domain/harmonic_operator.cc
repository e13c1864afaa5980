#include "frequency_domain/harmonic_operator.h"

#include <numeric>
#include <utility>

#include "base/lanes.h"

namespace polariton
{
  Complex
  HarmonicOperator::Coefficient::operator()(const Complex omega) const
  {
    return stiffness - omega * omega * permittivity(omega.real()) -
           imaginary_unit * omega *
             (conductivity(omega.real()) +
              polariton::conductivity(poles, omega));
  }



  void
  HarmonicOperator::Block::add_product(Complex *const       result,
                                       const Complex        scale,
                                       const Complex *const values) const
  {
    // The matrix is symmetric, so its rows serve as columns.
    const unsigned int  n     = matrix->n();
    const double *const first = &(*matrix)(0, 0);
    Assert(n % n_lanes == 0, dealii::ExcInternalError());
    vectorized([&] {
      for (unsigned int i = 0; i < n; i += n_lanes)
        {
          // Two sums of each kind keep the processor busy.
          Lanes real[2] = {}, imaginary[2] = {}, entries;
          for (unsigned int j = 0; j < n; j += 2)
            for (const unsigned int k : {0, 1})
              {
                std::memcpy(&entries, first + (j + k) * n + i, sizeof(entries));
                real[k] += entries * values[j + k].real();
                imaginary[k] += entries * values[j + k].imag();
              }
          for (unsigned int lane = 0; lane < n_lanes; ++lane)
            result[i + lane] +=
              scale * Complex(real[0][lane] + real[1][lane],
                              imaginary[0][lane] + imaginary[1][lane]);
        }
    });
  }



  void
  HarmonicOperator::disperse(const std::function<double(double)> &factor)
  {
    // The conductivity stands for kappa, and the permittivity for its square.
    dispersion = factor;
    for (Term &term : terms)
      if (term.is_of_kappa)
        {
          const Coefficient plain = std::exchange(term.coefficient, {});
          term.coefficient.conductivity.function = [=](const double omega) {
            return plain.conductivity(omega) * factor(omega);
          };
          term.coefficient.permittivity.function = [=](const double omega) {
            return plain.permittivity(omega) * std::pow(factor(omega), 2);
          };
        }
  }



  double
  HarmonicOperator::kappa(const double omega) const
  {
    return space.third.kappa(omega) * (dispersion ? dispersion(omega) : 1.);
  }



  void
  HarmonicOperator::remove_loss(const unsigned int       material,
                                const std::vector<bool> &cells)
  {
    for (std::size_t t = 0, n = terms.size(); t < n; ++t)
      if (terms[t].material == material)
        {
          Term lossless{{}, terms[t].stretching, {}, material, {}};
          lossless.coefficient.permittivity.function =
            [lossy = terms[t].coefficient](const double omega) {
              return Complex(-lossy(omega).real() / (omega * omega));
            };
          for (Block &block : std::exchange(terms[t].blocks, {}))
            (cells[block.cell] ? lossless : terms[t])
              .blocks.push_back(std::move(block));
          terms.push_back(std::move(lossless));
        }
    index_blocks();
  }



  void
  HarmonicOperator::index_blocks()
  {
    blocks_of_cells.assign(space.links.size(), {});
    for (unsigned int t = 0; t < terms.size(); ++t)
      for (unsigned int b = 0; b < terms[t].blocks.size(); ++b)
        blocks_of_cells[terms[t].blocks[b].cell].emplace_back(t, b);
  }



  unsigned int
  HarmonicOperator::stretching_at(const double omega) const
  {
    unsigned int chosen = 0;
    for (unsigned int s = 1; s < stretchings.size(); ++s)
      if (stretchings[s].lowest_omega <= omega &&
          stretchings[s].lowest_omega > stretchings[chosen].lowest_omega)
        chosen = s;
    return chosen;
  }



  ComplexVector
  HarmonicOperator::coefficients(const Complex      omega,
                                 const unsigned int stretching) const
  {
    ComplexVector values;
    values.reserve(terms.size());
    for (const Term &term : terms)
      values.push_back(term.counts_with(stretching) ? term.coefficient(omega) :
                                                      0.);
    return values;
  }



  void
  HarmonicOperator::subtract_product(ComplexVector       &loads,
                                     const double         omega,
                                     const ComplexVector &electric) const
  {
    const ComplexVector factors = coefficients(omega, stretching_at(omega));
    for (std::size_t t = 0; t < terms.size(); ++t)
      for (const Block &block : terms[t].blocks)
        if (const std::size_t first =
              std::size_t{block.cell} * space.n_per_cell;
            factors[t] != 0.)
          block.add_product(&loads[first],
                            -factors[t] * block.factor,
                            &electric[first]);
  }



  std::array<Complex, 2>
  HarmonicOperator::stretch(const unsigned int cell,
                            const unsigned int stretching) const
  {
    std::array<Complex, 2> factors = {{1., 1.}};
    for (const unsigned int axis : {0, 1})
      if (const auto place = row_of(space.space, cell, axis))
        factors[axis] =
          stretchings.at(stretching).factors[place->first].at(place->second);
    return factors;
  }



  Complex
  HarmonicOperator::stretched(const unsigned int side,
                              double             depth,
                              const unsigned int stretching) const
  {
    const std::vector<double> &widths = space.space.layer.widths[side];
    Complex                    result = 0.;
    for (std::size_t row = 0; row < widths.size() && depth > 0.;
         depth -= widths[row++])
      result += stretchings.at(stretching).factors[side][row] *
                std::min(depth, widths[row]);
    return result;
  }



  std::vector<double>
  HarmonicOperator::norm_weights() const
  {
    std::vector<double> weights;
    weights.reserve(space.size());
    for (unsigned int c = 0; c < space.space.cells.size(); ++c)
      {
        const auto [x, y] = stretch(c, 0);
        weights.insert(weights.end(),
                       space.n_per_cell,
                       1. / std::max({1., std::abs(x), std::abs(y)}));
      }
    return weights;
  }



  Complex
  HarmonicOperator::form(const ComplexVector &left,
                         const ComplexVector &factors,
                         const ComplexVector &right) const
  {
    ComplexVector image(right.size());
    for (std::size_t t = 0; t < terms.size(); ++t)
      for (const Block &block : terms[t].blocks)
        if (const std::size_t first =
              std::size_t{block.cell} * space.n_per_cell;
            factors[t] != 0.)
          block.add_product(&image[first],
                            factors[t] * block.factor,
                            &right[first]);
    ComplexVector sum = {
      std::inner_product(left.begin(), left.end(), image.begin(), Complex())};
    space.space.communicator.sum(sum);
    return sum[0];
  }



  Complex
  HarmonicOperator::stretched_x(const double       x,
                                const unsigned int stretching) const
  {
    const double side = space.space.layer.box.high.x;
    return x > side && !space.space.layer.widths[1].empty() ?
             side + stretched(1, x - side, stretching) :
             x;
  }
} // namespace polariton
