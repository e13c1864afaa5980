#include <polariton/base/disjoint_sets.h>
#include <polariton/discretization/cluster_solver.h>

#include <algorithm>
#include <set>

namespace polariton
{
  namespace
  {
    using Messages = std::map<unsigned int, std::vector<double>>;

    /** For each row, the highest rank that has entries in its cluster. */
    std::vector<double>
    find_owners(const Space                    &space,
                const unsigned int              width,
                const std::vector<MatrixEntry> &entries)
    {
      const GhostExchange exchange = space.make_edge_exchange(width);
      std::vector<double> owners(exchange.size(), 0.);
      DisjointSets        clusters(exchange.size());
      for (const MatrixEntry &entry : entries)
        {
          clusters.union_set(entry.row, entry.column);
          owners[entry.row] = space.communicator.rank();
        }

      for (bool changed = true; changed;)
        {
          const std::vector<double> before = owners;
          exchange.max_everywhere(owners);
          for (const MatrixEntry &entry : entries)
            {
              double &of_cluster = owners[clusters.find_set(entry.row)];
              of_cluster         = std::max(of_cluster, owners[entry.row]);
            }
          for (const MatrixEntry &entry : entries)
            owners[entry.row] = owners[clusters.find_set(entry.row)];
          changed = space.communicator.any(owners != before);
        }
      return owners;
    }
  } // namespace



  ClusterSolver::ClusterSolver(const Space                    &space,
                               const unsigned int              width,
                               const std::vector<MatrixEntry> &entries)
  {
    const Communicator       &communicator = space.communicator;
    const std::vector<double> owners       = find_owners(space, width, entries);
    const auto                global       = [&](const std::size_t row) {
      return static_cast<double>(space.global_edge(row / width) * width +
                                 row % width);
    };

    // Send each entry to the owner of its cluster.
    Messages outgoing;
    for (const MatrixEntry &entry : entries)
      {
        std::vector<double> &message = outgoing[owners[entry.row]];
        message.insert(message.end(),
                       {global(entry.row), global(entry.column), entry.value});
      }
    const Messages incoming = communicator.exchange(outgoing);

    // The owner numbers the rows, factorises, and answers each entry with the
    // new number of its row.
    std::map<double, std::size_t> numbers;
    for (const auto &[sender, message] : incoming)
      for (std::size_t i = 0; i < message.size(); i += 3)
        numbers.emplace(message[i], numbers.size());
    const std::size_t n_owned = numbers.size();
    const std::size_t first   = communicator.sum_before(n_owned);

    std::vector<MatrixEntry> owned_entries;
    Messages                 answers;
    for (const auto &[sender, message] : incoming)
      for (std::size_t i = 0; i < message.size(); i += 3)
        {
          owned_entries.push_back(
            {numbers[message[i]], numbers[message[i + 1]], message[i + 2]});
          answers[sender].push_back(first + owned_entries.back().row);
        }
    communicator.together([&] { factor.emplace(n_owned, owned_entries); });
    const Messages replies = communicator.exchange(answers);

    std::set<std::size_t> ghost_set;
    for (const auto &[owner, reply] : replies)
      if (owner != communicator.rank())
        ghost_set.insert(reply.begin(), reply.end());
    const std::vector<std::size_t> ghosts(ghost_set.begin(), ghost_set.end());
    exchange.emplace(n_owned, ghosts, 1, communicator);
    values.resize(exchange->size());

    std::map<unsigned int, std::size_t> n_read;
    for (const MatrixEntry &entry : entries)
      {
        const unsigned int owner  = owners[entry.row];
        const std::size_t  number = replies.at(owner)[n_read[owner]++];
        slots[entry.row] =
          owner == communicator.rank() ?
            number - first :
            n_owned + (std::lower_bound(ghosts.begin(), ghosts.end(), number) -
                       ghosts.begin());
      }
  }



  unsigned int
  ClusterSolver::slot(const std::size_t row) const
  {
    return slots.at(row);
  }



  void
  ClusterSolver::start()
  {
    exchange->start_sum(values);
  }



  void
  ClusterSolver::solve()
  {
    exchange->finish_sum(values);
    factor->solve(values.data());
    exchange->start_update(values);
  }



  void
  ClusterSolver::finish()
  {
    exchange->finish_update(values);
  }
} // namespace polariton
