#include "core/base/system/Paths.h"

#include <cstdlib>

namespace sonomorph::system {
namespace {

/// The working folder as the user's shell spells it, with links unresolved.
std::filesystem::path workingFolder() {
    const char* spelt = std::getenv("PWD");
    std::error_code ignored;
    return spelt != nullptr && spelt[0] == '/' && std::filesystem::equivalent(spelt, ".", ignored)
               ? spelt
               : std::filesystem::current_path();
}

} // namespace

std::string textOf(const std::filesystem::path& path) {
    return path.native();
}

std::filesystem::path pathOf(std::string_view text) {
    return text;
}

bool isAbsolute(const std::filesystem::path& path) {
    return path.is_absolute();
}

std::filesystem::path absolutePath(const std::filesystem::path& path) {
    std::filesystem::path clean;
    for (const std::filesystem::path& step : path.is_absolute() ? path : workingFolder() / path) {
        if (step == "..") {
            // After a link, ".." means the parent of the link's target, not of the link.
            std::error_code ignored;
            clean = (is_symlink(clean, ignored) ? realPath(clean) : clean).parent_path();
        } else if (!step.empty() && step != ".") {
            clean /= step;
        }
    }
    return clean;
}

std::filesystem::path realPath(const std::filesystem::path& path) {
    std::error_code error;
    std::filesystem::path real = weakly_canonical(absolute(path, error), error);
    return error ? path : real;
}

} // namespace sonomorph::system
