#pragma once

#include "core/system/Paths.h"
#include "db/exchange/AnnotationExport.h"
#include "db/library/Folders.h"
#include "db/scan/Scan.h"
#include "db/search/Searcher.h"
#include "db/sql/Database.h"
#include "tests/support/Files.h"

#include <QStringList>
#include <QTest>

#include <sstream>

namespace sonomorph {

inline char* toString(const db::ScanCounts& counts) {
    return QTest::toString(
        QString::asprintf("added %zu, updated %zu, unchanged %zu, moved %zu, missing %zu, "
                          "failed %zu, offline %zu",
                          counts.added, counts.updated, counts.unchanged, counts.moved,
                          counts.missing, counts.failed, counts.offline));
}

} // namespace sonomorph

namespace sonomorph::testing {

template <class Value>
Value must(Result<Value> result) {
    if (!result) {
        throw std::runtime_error(result.failure().reason);
    }
    return std::move(*result);
}

/// A library in a scratch folder, beside a folder of sounds.
struct TestLibrary {
    ScratchFolder scratch;
    std::filesystem::path root = scratch / "sounds";
    db::Library library = must(db::Library::open(scratch / "library.db"));
    db::Searcher searcher{library};
    unsigned nextSeed = 1;

    /// Writes a short sound that is unlike any before it, but of the same size.
    std::filesystem::path write(const std::filesystem::path& name) {
        return writeSound(root / name, whiteNoise(0.1, 0.1, nextSeed++));
    }

    db::ScanCounts scan(std::vector<std::filesystem::path> folders) {
        return must(sonomorph::db::scan(library, {std::move(folders)})).counts;
    }
    db::ScanCounts scan() { return scan({root}); }

    db::SoundId idOf(const std::filesystem::path& name) {
        return db::findSound(library, root / name).value();
    }

    void tag(const std::filesystem::path& name, const std::string& text) {
        must(db::applyEdit(library, {db::SetTag{idOf(name), text}}));
    }

    /// The paths of the results in order, relative to the root, with spaces between.
    QString found(const db::Query& query = {}) {
        QStringList paths;
        for (const std::optional<db::SoundRow>& row : db::fetchRows(library, search(query).hits)) {
            paths << QString::fromStdString(
                system::textOf(row.value().path.lexically_relative(root)));
        }
        return paths.join(' ');
    }
    QString tagged(const std::string& text) { return found({.tags = {text}}); }

    db::Results search(const db::Query& query) { return must(searcher.search(query)); }

    std::string exported() {
        std::ostringstream table;
        db::exportAnnotations(library, table);
        return table.str();
    }

    /// Marks every analysis, so that `analysedSinceMark` can tell which have been made anew.
    void mark() { library.database().run("UPDATE analysis SET format = 'marked'"); }
    std::int64_t analysedSinceMark() {
        return *library.database().integer(
            "SELECT count(*) FROM analysis WHERE format <> 'marked'");
    }
};

} // namespace sonomorph::testing
