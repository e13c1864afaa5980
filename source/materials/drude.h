#ifndef polariton_materials_drude_h
#define polariton_materials_drude_h

#include <polariton/materials/active_law.h>

#include "materials/doping.h"

namespace polariton
{
  /** The intraband term of graphene's conductivity, for any Doping. */
  class Drude : public ActiveLaw
  {
  public:
    explicit Drude(const Section &sheet);

    SheetResponse
    response(const std::optional<Band> &band, double tolerance) const override;

    /** One part is exact, since only the weight varies. */
    Grading
    grading(const std::vector<Vec2>   &points,
            const std::optional<Band> &band,
            double                     tolerance) const override;

    const ActiveLaw *
    active() const override;

    Carriers
    carriers(Vec2 position, double time) const override;

    bool
    varies_in_time() const override;

    bool
    keeps_momentum() const override;

  protected:
    const Doping doping;

  private:
    std::optional<std::string>
    interband_warning(double omega) const;

    const Origin origin;
    const Units  units;
    const bool   is_momentum_kept;

    /** What response() stands for. */
    Graphene uniform{};
  };
} // namespace polariton

#endif
