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
    bool isDone = false; ///< the model is installed and whole

    std::size_t bytesToFetch() const;
};

/// Knows files by their content: those of an installed model that are whole, and any in or below
/// `from`. The rest come from their publishers or, under the same names, from `mirror`.
Result<Plan> planInstallation(const std::filesystem::path& from = {},
                              const std::string& mirror = {});

/// Installs all of the model, or changes nothing. `goOn` is told the bytes that have been fetched.
/// Throws `Cancelled` if it says false.
std::optional<Failure> install(const Plan& plan, const std::function<bool(std::size_t)>& goOn);

/// False if it was not installed. What it has heard stays in the libraries.
bool removeModel();

} // namespace sonomorph::installation
