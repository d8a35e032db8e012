#pragma once

#include "core/base/system/Paths.h"
#include "db/engine/exchange/AnnotationExport.h"
#include "db/engine/history/FolderEdits.h"
#include "db/engine/history/Steps.h"
#include "db/scan/Scan.h"
#include "db/search/Searcher.h"
#include "db/store/facts/EventTimes.h"
#include "db/store/sounds/Folders.h"
#include "db/store/sql/Database.h"
#include "tests/support/Files.h"

#include <QStringList>
#include <QTest>

#include "db/engine/Suggester.h"
#include <cmath>
#include <sstream>

namespace sonomorph {

inline char* toString(const db::ScanCounts& counts) {
    return QTest::toString(
        QString::asprintf("added %zu, updated %zu, unchanged %zu, moved %zu, missing %zu, "
                          "failed %zu, offline %zu, waiting %zu",
                          counts.added, counts.updated, counts.unchanged, counts.moved,
                          counts.missing, counts.failed, counts.offline, counts.waiting));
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

/// A short sound that is unlike that of any other number.
inline Samples takeNumber(unsigned number) {
    const double hz = 180 * std::pow(1.19, number % 17);
    return mixed(faded(glide(hz, number % 2 == 0 ? 1.5 * hz : hz / 1.5, 0.5), -6, -30),
                 faded(whiteNoise(0.5, 0.05, number + 1), 0, -30));
}

/// Those takes, 1.5 s apart, after a silence.
inline Samples takesNumbered(const std::vector<unsigned>& numbers, double headS = 1) {
    std::vector<Samples> pieces{silence(headS)};
    for (const unsigned number : numbers) {
        pieces.insert(pieces.end(), {takeNumber(number), silence(1)});
    }
    return joined(pieces);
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

    db::Applied apply(const db::Edit& edit) { return must(db::applyEdit(library, edit)); }
    db::Applied undo(const db::Applied& step) {
        return must(db::undoStep(library, db::StepId{step.step.value()})).applied;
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

    /// Each fact as "NAME KIND VALUE", with the event's number after the file's name if it has one.
    QStringList facts() {
        QStringList all;
        for (const QString& line :
             QString::fromStdString(exported()).split('\n', Qt::SkipEmptyParts).mid(1)) {
            const QStringList cells = line.split(',');
            QString name = cells[0].isEmpty() ? "-" : cells[0].section('/', -1);
            if (!cells[0].isEmpty() && !cells[3].isEmpty() && cells[1] != "event") {
                const db::SoundId sound = db::findSound(library, cells[0].toStdString()).value();
                name += '#' +
                        QString::number(db::partAt(library.database(), sound, cells[3].toDouble()));
            }
            all << name + ' ' + cells[1] + ' ' + cells[2];
        }
        all.sort();
        return all;
    }

    /// Marks every analysis, so that `analysedSinceMark` can tell which have been made anew.
    void mark() { library.database().run("UPDATE analysis SET format = 'marked'"); }
    std::int64_t analysedSinceMark() {
        return *library.database().integer(
            "SELECT count(*) FROM analysis WHERE format <> 'marked'");
    }
};

inline Result<std::vector<db::Hit>>
soundsFor(db::Suggester& suggester, const std::string& tag,
          float least = suggestion::TagModel::suggestingConfidence) {
    return suggester.soundsForEach({&tag, 1}, least, SIZE_MAX).front();
}

} // namespace sonomorph::testing
