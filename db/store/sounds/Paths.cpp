#include "db/store/sounds/Paths.h"

#include "core/base/text/Ascii.h"

#include <algorithm>

namespace sonomorph::db {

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

std::filesystem::path pathBelow(const std::filesystem::path& folder, std::string_view inside) {
    return system::pathOf(joinPath(textOf(folder), inside));
}

std::string foreignText(const std::filesystem::path& typed) {
    std::string spelt = textOf(typed);
    const bool hasLetter = spelt.size() >= 2 && spelt[1] == ':';
    if (hasLetter || spelt.starts_with(R"(\\)")) {
        std::ranges::replace(spelt, '\\', '/');
    }
    if (hasLetter && text::isLower(spelt[0])) {
        spelt[0] = static_cast<char>(spelt[0] - 'a' + 'A');
    }
    while (spelt.size() > (hasLetter ? 3 : 1) && spelt.ends_with('/')) {
        spelt.pop_back();
    }
    return spelt;
}

} // namespace sonomorph::db
