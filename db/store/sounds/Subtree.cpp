#include "db/store/sounds/Subtree.h"

#include "db/store/sounds/Paths.h"
#include "db/store/sql/Database.h"

namespace sonomorph::db {

namespace fs = std::filesystem;

fs::path Subtree::absolute() const {
    return pathBelow(folder.path, path);
}

bool Subtree::holds(FolderId otherFolder, std::string_view otherPath) const {
    return otherFolder == folder.id && pathWithin(path, otherPath);
}

std::pair<std::string, std::string> Subtree::pathRange() const {
    if (path.empty()) {
        return {"", std::string(1024, '\xFF')}; // longer than any name
    }
    return {path + '/', path + static_cast<char>('/' + 1)};
}

std::optional<Subtree> locate(const std::vector<Folder>& folders, const fs::path& path) {
    const fs::path spelt = absolutePath(path);
    const fs::path real = realPath(spelt);
    for (const bool followLinks : {true, false}) {
        for (const Folder& folder : folders) {
            const std::optional<std::string> inside =
                followLinks ? pathWithin(textOf(realPath(folder.path)), textOf(real))
                            : pathWithin(textOf(folder.path), textOf(spelt));
            if (inside) {
                return Subtree{folder, *inside};
            }
        }
    }
    return std::nullopt;
}

std::vector<Subtree> subtreesBelow(const std::vector<Folder>& folders, const fs::path& path) {
    if (const std::optional<Subtree> subtree = locate(folders, path)) {
        return {*subtree};
    }
    std::vector<Subtree> subtrees;
    for (const Folder& folder : folders) {
        if (nesting(absolutePath(path), folder.path)) {
            subtrees.push_back({folder, ""});
        }
    }
    return subtrees;
}

bool holdsSounds(Library& library, const Subtree& subtree) {
    const auto [first, last] = subtree.pathRange();
    return library.database()
        .integer("SELECT 1 FROM sound WHERE folder_id = ? AND path >= ? AND path < ?"
                 " AND id NOT IN (SELECT sound_id FROM removed_sound)",
                 subtree.folder.id, first, last)
        .has_value();
}

std::optional<std::string> nesting(const fs::path& outer, const fs::path& inner) {
    const std::optional<std::string> real =
        pathWithin(textOf(realPath(outer)), textOf(realPath(inner)));
    return real ? real : pathWithin(textOf(outer), textOf(inner));
}

} // namespace sonomorph::db
