#include <polariton/base/disjoint_sets.h>
#include <polariton/discretization/lumped/lumped_cell.h>
#include <polariton/discretization/lumped/lumped_skeleton.h>

#include <algorithm>
#include <numeric>
#include <utility>

namespace polariton
{
  using Kind = Space::Face::Kind;

  LumpedSkeleton::LumpedSkeleton(const Space &space, const FineCells &fine)
    : space(space)
    , width(space.basis.degree + 1)
  {
    number_edges();
    const std::vector<MatrixEntry> couplings = assemble();
    find_blocks(couplings);
    set_up_clusters(couplings, fine);
  }



  void
  LumpedSkeleton::number_edges()
  {
    constexpr unsigned int                   none = -1;
    std::vector<std::array<unsigned int, 3>> numbers(space.n_edges,
                                                     {{none, none, none}});
    std::vector<unsigned int>                n_cells;
    edges_of_cell.resize(space.cells.size());
    for (unsigned int c = 0; c < space.cells.size(); ++c)
      for (unsigned int f = 0; f < 4; ++f)
        {
          const Space::Face &face = space.cells[c].faces[f];
          unsigned int      &number =
            numbers[face.edge][face.is_hanging() ? face.half() : 2];
          if (number == none)
            {
              number = edges.size();
              edges.push_back(face);
              n_cells.push_back(0);
            }
          edges_of_cell[c][f] = number;
          ++n_cells[number];
        }

    // An edge that we see from one side only, and is no wall, has a neighbour
    // of another size or on another rank.
    is_in_cluster.resize(edges.size() * width);
    for (unsigned int e = 0; e < edges.size(); ++e)
      if (n_cells[e] == 1 && edges[e].kind != Kind::pec &&
          edges[e].kind != Kind::pmc)
        std::fill_n(is_in_cluster.begin() + e * width, width, true);
  }



  std::vector<MatrixEntry>
  LumpedSkeleton::assemble()
  {
    const unsigned int r        = space.basis.degree;
    const auto         is_fixed = [&](const unsigned int row) {
      return edges[row / width].kind == Kind::pec;
    };

    diagonal.resize(edges.size() * width);
    std::vector<MatrixEntry> couplings;
    for (unsigned int c = 0; c < space.cells.size(); ++c)
      {
        const LumpedCell mass(space.basis, space.cells[c]);
        for (unsigned int f = 0; f < 4; ++f)
          for (unsigned int k = 0; k <= r; ++k)
            {
              const auto [tt, tn, nn] = mass.on_face(f, k);
              diagonal[offset(c, f) + k] +=
                k == 0 || k == r ? tt : tt - tn * tn / nn;
            }

        if (!mass.is_rectangle)
          for (const unsigned int y : {0, 1})
            for (const unsigned int x : {0, 1})
              {
                const unsigned int a     = offset(c, x) + y * r;
                const unsigned int b     = offset(c, 2 + y) + x * r;
                const double       value = mass.at(x * r, y * r)[1];
                if (!is_fixed(a) && !is_fixed(b))
                  couplings.push_back({a, b, value});
                else if (is_fixed(a) != is_fixed(b))
                  wall_couplings.push_back(
                    {is_fixed(a) ? b : a, is_fixed(a) ? a : b, value});
              }
      }
    return couplings;
  }



  void
  LumpedSkeleton::find_blocks(const std::vector<MatrixEntry> &couplings)
  {
    DisjointSets vertices(diagonal.size());
    for (const MatrixEntry &entry : couplings)
      vertices.union_set(entry.row, entry.column);

    std::vector<std::pair<std::size_t, const MatrixEntry *>> by_vertex;
    by_vertex.reserve(couplings.size());
    for (const MatrixEntry &entry : couplings)
      by_vertex.emplace_back(vertices.find_set(entry.row), &entry);
    std::sort(by_vertex.begin(), by_vertex.end());

    for (auto begin = by_vertex.begin(), end = begin; begin != by_vertex.end();
         begin = end)
      {
        std::vector<unsigned int> rows;
        for (; end != by_vertex.end() && end->first == begin->first; ++end)
          for (const std::size_t row : {end->second->row, end->second->column})
            if (std::find(rows.begin(), rows.end(), row) == rows.end())
              rows.push_back(row);

        if (rows.size() > kernels::max_block_size ||
            std::any_of(rows.begin(), rows.end(), [&](const unsigned int row) {
              return is_in_cluster[row];
            }))
          {
            for (const unsigned int row : rows)
              is_in_cluster[row] = true;
            continue;
          }

        const auto place = [&](const std::size_t row) {
          return std::find(rows.begin(), rows.end(), row) - rows.begin();
        };
        SmallMatrix matrix(rows.size(), rows.size());
        for (unsigned int i = 0; i < rows.size(); ++i)
          matrix(i, i) = diagonal[rows[i]];
        for (auto item = begin; item != end; ++item)
          {
            const MatrixEntry &entry = *item->second;
            matrix(place(entry.row), place(entry.column)) += entry.value;
            matrix(place(entry.column), place(entry.row)) += entry.value;
          }
        blocks.push_back({std::move(rows), std::move(matrix)});
      }
  }



  void
  LumpedSkeleton::set_up_clusters(const std::vector<MatrixEntry> &couplings,
                                  const FineCells                &fine)
  {
    const NodalBasis                &basis   = space.basis;
    const std::array<SmallMatrix, 2> to_half = {
      {basis.to_lobatto * basis.to_half_edge[0] * basis.to_gauss,
       basis.to_lobatto * basis.to_half_edge[1] * basis.to_gauss}};

    // Call `visit` with the unknowns of whole edges that make up one of our
    // rows.
    const auto expand = [&](const std::size_t row, const auto &visit) {
      const Space::Face &edge  = edges[row / width];
      const std::size_t  first = std::size_t{edge.edge} * width;
      if (edge.is_hanging())
        for (unsigned int k = 0; k < width; ++k)
          visit(first + k, to_half[edge.half()](row % width, k));
      else
        visit(first + row % width, 1.);
    };

    std::map<std::pair<std::size_t, std::size_t>, double> matrix;
    const auto                                            add =
      [&](const std::size_t row, const std::size_t column, const double value) {
        expand(row, [&](const std::size_t i, const double a) {
          expand(column, [&](const std::size_t j, const double b) {
            matrix[{i, j}] += a * b * value;
          });
        });
      };
    for (std::size_t row = 0; row < diagonal.size(); ++row)
      if (is_in_cluster[row])
        add(row, row, diagonal[row]);
    for (const MatrixEntry &entry : couplings)
      if (is_in_cluster[entry.row])
        {
          add(entry.row, entry.column, entry.value);
          add(entry.column, entry.row, entry.value);
        }

    std::vector<MatrixEntry> entries;
    entries.reserve(matrix.size());
    for (const auto &[place, value] : matrix)
      entries.push_back({place.first, place.second, value});

    std::vector<MatrixEntry> links;
    for (std::size_t row = 0; row < diagonal.size(); ++row)
      if (is_in_cluster[row])
        expand(row, [&](const std::size_t i, const double weight) {
          links.push_back({row, i, weight});
        });
    clusters.emplace(space, width, entries, links);
    if (fine.n_global == 0)
      return;

    std::vector<double> is_reached(space.n_edges * width);
    for (unsigned int c = 0; c < space.cells.size(); ++c)
      if (fine.contains(c))
        for (const Space::Face &face : space.cells[c].faces)
          std::fill_n(&is_reached[std::size_t{face.edge} * width], width, 1.);
    spread_maximum(space, width, entries, is_reached);
    for (std::vector<MatrixEntry> *list : {&entries, &links})
      list->erase(std::remove_if(list->begin(),
                                 list->end(),
                                 [&](const MatrixEntry &entry) {
                                   return is_reached[entry.column] == 0.;
                                 }),
                  list->end());
    fine_clusters.emplace(space, width, entries, std::move(links));
  }



  bool
  LumpedSkeleton::feeds_clusters(const unsigned int cell) const
  {
    for (unsigned int f = 0; f < 4; ++f)
      if (is_in_cluster[offset(cell, f)] ||
          is_in_cluster[offset(cell, f) + width - 1])
        return true;
    return false;
  }



  unsigned int
  LumpedSkeleton::fine_part(const unsigned int n_chunks)
  {
    return n_chunks + 1;
  }



  void
  LumpedSkeleton::schedule(const std::vector<unsigned int> &part_of_cell,
                           const unsigned int               n_chunks)
  {
    // A block waits for the cells of all its edges, and an edge for its blocks.
    std::vector<unsigned int> swept(edges.size());
    for (unsigned int c = 0; c < space.cells.size(); ++c)
      for (const unsigned int e : edges_of_cell[c])
        swept[e] = std::max(swept[e], part_of_cell[c]);

    std::vector<unsigned int> ready = swept;
    std::vector<std::tuple<unsigned int, std::size_t, std::size_t>> block_order;
    for (std::size_t b = 0; b < blocks.size(); ++b)
      {
        unsigned int chunk = 0;
        for (const unsigned int row : blocks[b].rows)
          chunk = std::max(chunk, swept[row / width]);
        for (const unsigned int row : blocks[b].rows)
          {
            ready[row / width] = std::max(ready[row / width], chunk);
            diagonal[row]      = 1.;
          }
        block_order.emplace_back(chunk, blocks[b].rows.size(), b);
      }
    for (std::size_t row = 0; row < diagonal.size(); ++row)
      {
        diagonal[row] =
          is_in_cluster[row] || edges[row / width].kind == Kind::pec ?
            0. :
            1. / diagonal[row];
        if (is_in_cluster[row])
          ready[row / width] = std::max(ready[row / width], n_chunks);
      }

    std::sort(block_order.begin(), block_order.end());
    std::vector<unsigned int> edge_order(edges.size());
    std::iota(edge_order.begin(), edge_order.end(), 0);
    std::stable_sort(edge_order.begin(),
                     edge_order.end(),
                     [&](const unsigned int a, const unsigned int b) {
                       return ready[a] < ready[b];
                     });

    std::vector<unsigned int> new_edge(edges.size());
    std::size_t               n_placed = 0;
    progress.assign(1, {});
    for (unsigned int chunk = 0; chunk <= fine_part(n_chunks); ++chunk)
      {
        while (block_sizes.size() < blocks.size() &&
               std::get<0>(block_order[block_sizes.size()]) == chunk)
          {
            const Block &block =
              blocks[std::get<2>(block_order[block_sizes.size()])];
            const unsigned int size = block.rows.size();
            const SmallMatrix  factor =
              block.matrix.inverse_cholesky_factor(size);
            const SmallMatrix inverse = factor.transposed() * factor;
            block_sizes.push_back(size);
            block_rows.insert(block_rows.end(),
                              block.rows.begin(),
                              block.rows.end());
            block_inverses.insert(block_inverses.end(),
                                  &inverse(0, 0),
                                  &inverse(0, 0) + size * size);
          }
        for (; n_placed < edges.size() && ready[edge_order[n_placed]] == chunk;
             ++n_placed)
          new_edge[edge_order[n_placed]] = n_placed;
        progress.push_back({block_sizes.size(),
                            block_rows.size(),
                            block_inverses.size(),
                            n_placed * width});
      }

    renumber(new_edge);
    residuals.assign(spare_offset() + width, 0.);
    changes = residuals;
    if (fine_clusters)
      corrections = residuals;
    blocks = std::vector<Block>();
  }



  void
  LumpedSkeleton::renumber(const std::vector<unsigned int> &new_edge)
  {
    const auto new_row = [&](const std::size_t row) {
      return new_edge[row / width] * width + row % width;
    };

    for (auto &of_cell : edges_of_cell)
      for (unsigned int &e : of_cell)
        e = new_edge[e];
    for (unsigned int &row : block_rows)
      row = new_row(row);
    for (std::optional<ClusterSolver> *solver : {&clusters, &fine_clusters})
      if (*solver)
        for (MatrixEntry &link : (*solver)->links)
          link.row = new_row(link.row);

    // A wall coupling's column becomes a position in wall_changes.
    std::map<std::size_t, std::size_t> wall_of_edge;
    for (const auto &[cell, face] : space.metal_faces)
      wall_of_edge.emplace(edges_of_cell[cell][face], wall_of_edge.size());
    for (MatrixEntry &entry : wall_couplings)
      entry = {new_row(entry.row),
               wall_of_edge.at(new_edge[entry.column / width]) * width +
                 entry.column % width,
               entry.value};

    LargeArray moved(diagonal.size());
    for (std::size_t row = 0; row < diagonal.size(); ++row)
      moved[new_row(row)] = diagonal[row];
    diagonal = std::move(moved);
  }



  unsigned int
  LumpedSkeleton::offset(const unsigned int cell, const unsigned int face) const
  {
    return edges_of_cell[cell][face] * width;
  }



  unsigned int
  LumpedSkeleton::spare_offset() const
  {
    return diagonal.size();
  }



  void
  LumpedSkeleton::set_walls(const std::vector<double> &walls)
  {
    const unsigned int r = space.basis.degree;
    wall_changes.resize(walls.size() / r * width);
    if (walls.empty())
      return;
    for (std::size_t w = 0; w < space.metal_faces.size(); ++w)
      space.basis.to_lobatto.vmult(&wall_changes[w * width], &walls[w * r]);
    for (const MatrixEntry &entry : wall_couplings)
      residuals[entry.row] -= entry.value * wall_changes[entry.column];
  }



  kernels::SkeletonPart
  LumpedSkeleton::part(const unsigned int index)
  {
    const Progress &from = progress[index];
    const Progress &to   = progress[index + 1];
    return {to.blocks - from.blocks,
            block_sizes.data() + from.blocks,
            block_rows.data() + from.block_rows,
            block_inverses.data() + from.block_inverses,
            from.rows,
            to.rows,
            diagonal.data(),
            residuals.data(),
            changes.data()};
  }



  void
  LumpedSkeleton::start_clusters()
  {
    clusters->start(residuals);
  }



  void
  LumpedSkeleton::solve_clusters()
  {
    clusters->solve();
  }



  void
  LumpedSkeleton::finish(const kernels::KernelSet &kernel_set)
  {
    kernel_set.solve(part(progress.size() - 3));
    kernel_set.solve(part(progress.size() - 2));
    clusters->finish(changes);
    for (std::size_t w = 0; w < wall_changes.size() / width; ++w)
      std::copy_n(
        &wall_changes[w * width],
        width,
        &changes[offset(space.metal_faces[w].cell, space.metal_faces[w].face)]);
  }



  void
  LumpedSkeleton::solve_corrections(const kernels::KernelSet &kernel_set)
  {
    fine_clusters->start(residuals);
    for (const MatrixEntry &link : fine_clusters->links)
      corrections[link.row] = 0.;

    kernels::SkeletonPart fine = part(progress.size() - 2);
    fine.edge_changes          = corrections.data();
    kernel_set.solve(fine);

    fine_clusters->solve();
    fine_clusters->finish(corrections);
  }



  void
  LumpedSkeleton::accept_corrections()
  {
    // A row may have several links, and be in the fine part too.
    for (const MatrixEntry &link : fine_clusters->links)
      changes[link.row] += std::exchange(corrections[link.row], 0.);
    for (std::size_t row = progress[progress.size() - 2].rows;
         row < progress.back().rows;
         ++row)
      changes[row] += corrections[row];
  }
} // namespace polariton
