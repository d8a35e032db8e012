#include "db/store/sounds/Status.h"

#include "core/analysis/Analysis.h"
#include "core/base/system/Paths.h"
#include "db/store/facts/FactTables.h"
#include "db/store/facts/HistoryTables.h"
#include "db/store/facts/RemovalTables.h"

namespace sonomorph::db {
namespace {

std::vector<FileProblem> listProblems(Library& library, std::string_view sql) {
    std::vector<FileProblem> problems;
    for (Rows rows = library.database().query(sql); rows.next();) {
        problems.push_back({system::pathOf(rows.text(0)), std::string(rows.text(1))});
    }
    return problems;
}

} // namespace

LibraryStatus statusOf(Library& library) {
    Rows rows = library.database().query(
        "SELECT count(*) FILTER (WHERE failure IS NULL AND presence <> 'missing'),"
        " count(*) FILTER (WHERE failure IS NOT NULL AND presence <> 'missing'),"
        " count(*) FILTER (WHERE presence = 'missing') - (SELECT count(*) FROM removed_sound),"
        " count(*) FILTER (WHERE failure IS NULL AND presence = 'offline'),"
        " count(*) FILTER (WHERE failure IS NULL AND presence <> 'missing'"
        "  AND analysis_version < ?) FROM sound",
        analysis::analysisVersion);
    rows.next();
    const auto count = [&](int column) { return rows.integer<std::size_t>(column); };
    return {count(0), count(1), count(2), count(3), count(4), countAside(library.database())};
}

std::vector<FileProblem> listFailedFiles(Library& library) {
    return listProblems(library, "SELECT path, failure FROM sound_file"
                                 " WHERE failure IS NOT NULL AND presence <> 'missing' ORDER BY 1");
}

std::vector<FileProblem> listDamagedFiles(Library& library) {
    return listProblems(library, "SELECT path, warning FROM analysis JOIN sound_file USING"
                                 " (sound_id) WHERE warning IS NOT NULL AND failure IS NULL"
                                 " AND presence <> 'missing' ORDER BY 1");
}

std::vector<std::filesystem::path> listMissingFiles(Library& library) {
    std::vector<std::filesystem::path> paths;
    for (const auto& [sound, path] : missingSounds(library.database())) {
        paths.push_back(system::pathOf(path));
    }
    return paths;
}

std::vector<std::string> checkIntegrity(Library& library) {
    Database& database = library.database();
    std::vector<std::string> faults = database.column<std::string>("PRAGMA integrity_check");
    std::erase(faults, "ok");
    for (const std::string& table : database.column<std::string>("PRAGMA foreign_key_check")) {
        faults.push_back("a row of " + table + " refers to nothing");
    }
    if (faults.empty() && !succeeds([&] { checkHistory(database); })) {
        faults.emplace_back("a part of the history is not as it was written");
    }
    return faults;
}

} // namespace sonomorph::db
