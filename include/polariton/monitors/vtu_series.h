#ifndef polariton_monitors_vtu_series_h
#define polariton_monitors_vtu_series_h

#include <polariton/base/bytes.h>
#include <polariton/discretization/fields.h>
#include <polariton/monitors/output_folder.h>

namespace polariton
{
  struct ComplexFields;

  /**
   * A series of pictures of the box for ParaView: a .pvd file, and for each
   * entry .vtu files of the cells and of the sheets. Cells are subdivided so
   * that the high-order fields and the curved edges show. All values are in SI.
   */
  class VtuSeries
  {
  public:
    /** Fields, and what is appended to the names E, Hz and J for them. */
    struct NamedFields
    {
      std::string   suffix;
      const Fields *fields;
      /**
       * As in ComplexFields. Unless it is null, it stands for Fields::currents.
       */
      const std::vector<double> *sheet_currents = nullptr;

      /**
       * Unless they are null, ComplexFields::across and its currents, for Ez, H
       * and Jz.
       */
      const Fields              *across          = nullptr;
      const std::vector<double> *across_currents = nullptr;
    };

    /** @p stem starts the name of each file. */
    VtuSeries(std::string stem, Units units);

    /**
     * Add an entry, at the time or frequency @p label in SI. @p indicator has a
     * value for each cell, or none.
     */
    void
    add(double                          label,
        const Space                    &space,
        const std::vector<NamedFields> &fields,
        const std::vector<double>      &indicator,
        OutputFolder                   &folder);

    /** Add an entry with a real and an imaginary part. */
    void
    add_complex(double               label,
                const Space         &space,
                const ComplexFields &fields,
                OutputFolder        &folder);

    /**
     * Add an entry in space: the sheets and borders of a body of revolution,
     * and a cut through it.
     */
    void
    add_revolved(double                            label,
                 const Space                      &space,
                 const std::vector<ComplexFields> &orders,
                 OutputFolder                     &folder);

    std::size_t
    size() const;

    void
    save(ByteWriter &out) const;

    void
    load(ByteReader &in);

  private:
    /**
     * This rank's piece of one file. Its name is the #stem, this suffix and a
     * number.
     */
    struct Part
    {
      std::string kind;
      std::string suffix;
      std::string content;
    };

    void
                add_entry(double                   label,
                          const std::vector<Part> &parts,
                          const Communicator      &communicator,
                          OutputFolder            &folder);
    std::string stem;
    Units       units;

    /** The lines of the .pvd file for each entry. */
    std::vector<std::string> entries;
  };
} // namespace polariton

#endif
