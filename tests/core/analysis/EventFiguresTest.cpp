#include "core/analysis/similarity/Ranker.h"
#include "tests/support/Analysed.h"
#include "tests/support/Files.h"
#include "tests/support/Suite.h"
#include "tests/support/Tables.h"

#include <QTest>

#include <algorithm>
#include <cmath>
#include <map>

namespace event_figures_test {

using namespace sonomorph;
using namespace sonomorph::analysis;
using namespace sonomorph::testing;

namespace {

using Label = std::map<std::string, std::string>;

std::vector<Label> labelsOf(const std::string& set) {
    const Result<WholeTable> table =
        readTable(sharedPath("sounds/" + set + "/labels.tsv"), {"path"});
    std::vector<Label> labels;
    for (const table::TableRow& row : table->rows) {
        Label& label = labels.emplace_back();
        for (std::size_t column = 0; column < row.cells.size(); ++column) {
            label[table->columns()[column]] = row.cells[column];
        }
    }
    return labels;
}

double secondsIn(const Label& label, const std::string& column) {
    return QByteArray::fromStdString(label.at(column)).toDouble();
}

double percent(std::size_t count, std::size_t total) {
    return 100 * static_cast<double>(count) / static_cast<double>(total);
}

struct Match {
    float score = 0;
    const Analysis* sound = nullptr;
    TimeSpan span;
};

/// The best part of each sound, best first, as a search gives them.
std::vector<Match> search(std::span<const Analysis* const> library, const Part& example) {
    const similarity::Ranker ranker({.like = {example.signature}});
    std::vector<Match> matches;
    for (const Analysis* const sound : library) {
        std::vector<Part> parts = sound->events;
        parts.push_back(sound->whole);
        Match& best = matches.emplace_back();
        for (const Part& part : parts) {
            float score = 0;
            ranker.score({&part.signature, 1}, {&score, 1});
            if (score > best.score) {
                best = {score, sound, part.span};
            }
        }
    }
    std::ranges::stable_sort(matches, std::greater<>(), &Match::score);
    return matches;
}

} // namespace

/// Prints and checks the figures for events in docs/developers/accuracy.md.
class EventFiguresTest : public QObject {
    Q_OBJECT

private slots:
    void takesStartWhereTheyShould() {
        REQUIRE_SHARED();
        struct Counts {
            std::size_t right = 0;
            std::size_t foundAndTrue = 0;
        };
        std::map<std::string, Counts> bySpacing;
        std::string lastPath;
        for (const Label& take : labelsOf("takes")) {
            const std::vector<Part>& events = soundOf("takes", take.at("path")).events;
            Counts& counts = bySpacing[take.at("spacing")];
            counts.foundAndTrue += 1 + (take.at("path") == lastPath ? 0 : events.size());
            counts.right +=
                std::ranges::any_of(events,
                                    [&](const Part& event) {
                                        return std::abs(event.span.startS -
                                                        secondsIn(take, "start_s")) <= 0.06;
                                    })
                    ? 1U
                    : 0U;
            lastPath = take.at("path");
        }
        QCOMPARE(bySpacing.size(), 4);
        for (const auto& [spacing, counts] : bySpacing) {
            const double measure = percent(2 * counts.right, counts.foundAndTrue);
            qInfo("F of %s takes: %.1f", spacing.c_str(), measure);
            QVERIFY(measure >= 95);
        }
    }

    void takesEndWhereTheyShould() {
        REQUIRE_SHARED();
        std::size_t total = 0;
        std::size_t right = 0;
        for (const Label& take : labelsOf("takes")) {
            // The labelled end of a ringing take leaves out its ring.
            if (take.at("spacing") != "ringing") {
                const auto endsThere = [&](const Part& event) -> bool {
                    return std::abs(event.span.endS - secondsIn(take, "end_s")) <= 0.2;
                };
                ++total;
                right += std::ranges::any_of(soundOf("takes", take.at("path")).events, endsThere)
                             ? 1U
                             : 0U;
            }
        }
        qInfo("Ends within 0.2 s: %zu of %zu", right, total);
        QVERIFY(percent(right, total) >= 95);
    }

    void oneShotsStayWhole() {
        REQUIRE_SHARED();
        for (const std::string set : {"found", "shaped", "others"}) {
            std::size_t total = 0;
            std::size_t cut = 0;
            for (const Label& label : labelsOf(set)) {
                if (label.at("iteration") != "repetition") {
                    ++total;
                    cut += soundOf(set, label.at("path")).events.size() > 1 ? 1U : 0U;
                }
            }
            qInfo("Split in %s: %zu of %zu", set.c_str(), cut, total);
            QVERIFY(percent(cut, total) < 5);
        }
    }

    void soundsInsideAreFound() {
        REQUIRE_SHARED();
        const std::vector<Label> planted = labelsOf("inside");
        std::vector<const Analysis*> library;
        for (const std::string set : {"inside", "shaped"}) {
            for (const Label& label : labelsOf(set)) {
                library.push_back(&soundOf(set, label.at("path")));
            }
        }
        library.erase(std::ranges::unique(library).begin(), library.end());
        const auto shareFound = [&](const std::string& column, std::ptrdiff_t top) -> double {
            const std::ptrdiff_t count = std::ranges::count_if(planted, [&](const Label& label) {
                const std::vector<Match> matches =
                    search(library, soundOf("inside", label.at(column)).whole);
                return std::any_of(matches.begin(), matches.begin() + top, [&](const Match& match) {
                    return match.sound == &soundOf("inside", label.at("path")) &&
                           std::abs(match.span.startS - secondsIn(label, "start_s")) <= 0.5 &&
                           match.span.endS <= secondsIn(label, "end_s") + 1;
                });
            });
            return percent(static_cast<std::size_t>(count), planted.size());
        };
        const double itself = shareFound("same", 3);
        const double otherTake = shareFound("other_take", 10);
        qInfo("Itself in the top 3: %.0f%%; another take in the top 10: %.0f%%", itself, otherTake);
        QVERIFY(itself >= 80 && otherTake >= 55);
    }

private:
    const Analysis& soundOf(const std::string& set, const std::string& name) {
        const std::filesystem::path path = sharedPath("sounds") / set / name;
        if (!sounds_.contains(path)) {
            sounds_.emplace(path, *analyseFile(path));
        }
        return sounds_.at(path);
    }

    std::map<std::filesystem::path, Analysis> sounds_;
};

const Suite suite = suiteOf<EventFiguresTest>();

} // namespace event_figures_test

#include "EventFiguresTest.moc"
