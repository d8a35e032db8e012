#pragma once

#include "core/base/Result.h"
#include "core/models/listening/ListeningModel.h"

#include <functional>

namespace sonomorph::installation {

/// Where one file of the model will come from.
struct Source {
    listening::ModelFile file;
    std::filesystem::path found; ///< empty if it is to be fetched
    std::string address;
};

struct Plan {
    std::vector<Source> sources;
    bool isDone = false; ///< the model is installed and intact

    std::size_t bytesToFetch() const;
};

/// Finds local files by their checksums: the intact files of an installed model, and any in or
/// below `from`. The rest will come from their publishers or, under the same names, from `mirror`.
Result<Plan> planInstallation(const std::filesystem::path& from = {},
                              const std::string& mirror = {});

/// Installs all of the model, or changes nothing. `goOn` gets the number of bytes fetched so far.
/// Throws `Cancelled` if it returns false.
std::optional<Failure> install(const Plan& plan, const std::function<bool(std::size_t)>& goOn);

/// False if the model was not installed. Its embeddings stay in the libraries.
bool removeModel();

} // namespace sonomorph::installation
