#ifndef polariton_materials_bulk_measured_medium_h
#define polariton_materials_bulk_measured_medium_h

#include "materials/data/measured_law.h"

namespace polariton
{
  /**
   * The parameter "Material file" of a region. One file makes an isotropic
   * medium. Two or three make a crystal, and hold along x, y and z, where z is
   * as x unless it is given.
   */
  class MeasuredMedium : public BulkLaw
  {
  public:
    explicit MeasuredMedium(const Section &region);

    /** Whether the region names a file, and all of its files could be read. */
    explicit operator bool() const;

    BulkResponse
    response(const std::optional<Band> &band, double tolerance) const override;

    BulkResponse
    exact_response(const Band &band, double tolerance) const override;

  private:
    /**
     * Compare the directions that the files state with the axes that they got.
     */
    void
    check_directions(const Section &region, std::size_t n_files);

    /**
     * Put together the isotropic responses that @p respond gives for each file.
     */
    BulkResponse
    combine(
      const std::function<BulkResponse(const MeasuredLaw &)> &respond) const;

    /** The laws along x, y and z. Axes with the same file share one law. */
    std::array<std::shared_ptr<const MeasuredLaw>, 3> laws;

    std::vector<std::string> warnings;
  };
} // namespace polariton

#endif
