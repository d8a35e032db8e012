#include "db/library/Paths.h"

#include "core/system/Files.h"

namespace sonomorph::db {

namespace fs = std::filesystem;

fs::path absolutePath(const fs::path& path) {
    fs::path clean;
    for (const fs::path& step : path.is_absolute() ? path : system::workingFolder() / path) {
        if (step == "..") {
            // The system goes up from where a link leads, not from where it stands.
            std::error_code ignored;
            clean = (fs::is_symlink(clean, ignored) ? realPath(clean) : clean).parent_path();
        } else if (!step.empty() && step != ".") {
            clean /= step;
        }
    }
    return clean;
}

fs::path realPath(const fs::path& path) {
    std::error_code error;
    fs::path real = fs::weakly_canonical(fs::absolute(path, error), error);
    return error ? path : real;
}

std::optional<std::string> pathWithin(std::string_view folder, std::string_view path) {
    if (!path.starts_with(folder)) {
        return std::nullopt;
    }
    path.remove_prefix(folder.size());
    if (path.empty() || folder.empty() || folder.ends_with('/')) {
        return std::string(path);
    }
    return path.front() == '/' ? std::optional<std::string>(path.substr(1)) : std::nullopt;
}

std::string joinPath(std::string_view folder, std::string_view name) {
    std::string joined(folder);
    if (!folder.empty() && !name.empty() && !folder.ends_with('/')) {
        joined += '/';
    }
    return joined.append(name);
}

} // namespace sonomorph::db
