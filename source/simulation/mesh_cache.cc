#include "simulation/mesh_cache.h"

#include <fstream>
#include <sstream>

namespace polariton
{
  Discretization
  cached_discretization(const APrioriChoices            &choices,
                        const std::optional<CoarseMesh> &given_mesh,
                        const RunContext                &context)
  {
    const Communicator &communicator = context.communicator;
    if (context.options.mesh_cache.empty() || given_mesh ||
        choices.n_refinements > 0)
      return make_discretization(choices, given_mesh, communicator);

    const std::filesystem::path file =
      context.options.mesh_cache /
      (choices.scenario.parameters.fingerprint() + '-' + choices.scheme.name());
    std::ostringstream stored;
    if (!context.options.check && communicator.is_root())
      stored << std::ifstream(file, std::ios::binary).rdbuf();
    if (const std::string bytes = communicator.broadcast(stored.str());
        !bytes.empty())
      {
        Discretization discretization;
        ByteReader     in(bytes);
        discretization.load(in);
        return discretization;
      }

    Discretization discretization =
      make_discretization(choices, given_mesh, communicator);
    if (std::error_code error; context.options.check)
      communicator.on_root([&] {
        ByteWriter out;
        discretization.save(out);
        std::filesystem::create_directories(file.parent_path(), error);
        AtomicFile draft(file);
        draft.append(out.bytes);
        draft.commit();
      });
    return discretization;
  }
} // namespace polariton
