#include "db/engine/exchange/Merge.h"
#include "db/engine/recovery/Backups.h"
#include "db/engine/recovery/Rebuild.h"
#include "db/store/file/Companions.h"
#include "tests/db/TestLibrary.h"
#include "tests/support/Suite.h"

#include <random>

namespace two_libraries_test {

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

constexpr unsigned recordingCount = 4;
constexpr unsigned takeCount = 3;

/// A recording; a take of it, or 0 for all; and "rating" or the name of a tag.
using Key = std::tuple<unsigned, unsigned, std::string>;

/// The plain statement of what a library should hold. Steps are numbered in the order of time.
struct Model {
    struct Step {
        std::map<Key, int> values; ///< 0 removes
        std::optional<int> target; ///< that it undoes or redoes
        bool undoes = false;
        bool isMerge = false;
        std::optional<int> via;
    };

    bool isHere(int step) const { return !steps.at(step).via || isInEffect(*steps.at(step).via); }

    bool isInEffect(int step) const {
        bool isUndone = false;
        for (const auto& [number, mark] : steps) {
            isUndone = mark.target == step && isHere(number) ? mark.undoes : isUndone;
        }
        return !isUndone && isHere(step);
    }

    std::map<Key, int> facts() const {
        std::map<Key, int> all;
        for (const auto& [number, step] : steps) {
            for (const auto& [key, value] :
                 isInEffect(number) ? step.values : std::map<Key, int>()) {
                all[key] = value;
            }
        }
        std::erase_if(all, [](const auto& fact) { return fact.second == 0; });
        return all;
    }

    /// Returns whether there was anything to take.
    bool merge(const Model& other, int now) {
        bool isNews = false;
        for (auto [number, step] : other.steps) {
            if (!other.steps.at(step.target.value_or(number)).isMerge && other.isHere(number) &&
                (!steps.contains(number) || !isHere(number))) {
                step.via = now;
                steps[number] = step;
                steps[now].isMerge = isNews = true;
            }
        }
        return isNews;
    }

    std::map<int, Step> steps;
};

/// A file holds the takes of a recording from some take on.
struct Content {
    unsigned recording = 0;
    unsigned firstTake = 1;
    double headS = 0.5;
};

struct Person : TestLibrary {
    Model model;
    std::map<int, StepId> ownSteps;
};

class Play {
public:
    explicit Play(unsigned seed) : random_(seed) {
        people_[1].root = people_[0].root;
        for (unsigned recording = 0; recording + 1 < recordingCount; ++recording) {
            save(newName(), {recording});
        }
        scanBoth();
    }

    /// Returns what it did.
    std::string act() {
        ++now_;
        Person& person = people_.at(pick(2));
        const unsigned kind = pick(20);
        if (kind < 8) {
            edit(person);
            return "edit";
        }
        if (kind < 9) {
            deleteTag(person);
            return "delete a tag";
        }
        if (kind < 12) {
            undoOrRedo(person);
            return "undo or redo";
        }
        if (kind < 15) {
            merge(person);
            return "merge";
        }
        const std::string change = changeFiles();
        scanBoth();
        return change;
    }

    void merge(Person& person) {
        ++now_;
        Person& other = people_.at(&person == people_.data() ? 1 : 0);
        const Applied applied = mergeLibrary(person.library, other.library, {}).applied;
        QCOMPARE(applied.step.has_value(), person.model.merge(other.model, now_));
        if (applied.step) {
            person.ownSteps[now_] = *applied.step;
        }
    }

    QStringList expected(const Person& person) const {
        QStringList all;
        for (const auto& [key, value] : person.model.facts()) {
            const auto& [recording, take, name] = key;
            QString place = "-";
            for (const auto& [file, content] : files_) {
                if (content.recording == recording && (take == 0 || take >= content.firstTake)) {
                    place = QString::fromStdString(file) +
                            (take == 0 ? "" : '#' + QString::number(take - content.firstTake + 1));
                }
            }
            all << place + (name == "rating" ? " rating " + QString::number(value)
                                             : " tag " + QString::fromStdString(name));
        }
        return comparable(all);
    }

    /// Without what is set aside, which is checked when its audio has returned.
    static QStringList comparable(QStringList facts) {
        facts.removeIf([](const QString& fact) { return fact.startsWith('-'); });
        facts.sort();
        return facts;
    }

    /// Gives every recording a file with all its takes, so that nothing is left aside.
    void restoreAll() {
        for (unsigned recording = 0; recording < recordingCount; ++recording) {
            const auto file = std::ranges::find_if(
                files_, [=](const auto& entry) { return entry.second.recording == recording; });
            save(file != files_.end() ? file->first : newName(), {recording});
        }
        scanBoth();
    }

    std::array<Person, 2>& people() { return people_; }

private:
    unsigned pick(std::size_t count) { return random_() % count; }
    std::string newName() { return 'f' + std::to_string(++names_) + ".wav"; }
    std::string anyFile() { return std::next(files_.begin(), pick(files_.size()))->first; }

    void save(const std::string& name, Content content) {
        std::vector<unsigned> takes;
        for (unsigned take = content.firstTake; take <= takeCount; ++take) {
            takes.push_back(takeCount * content.recording + take);
        }
        writeSound(people_[0].root / name, takesNumbered(takes, content.headS));
        files_[name] = content;
    }

    void scanBoth() {
        for (Person& person : people_) {
            person.scan();
        }
    }

    std::string changeFiles() {
        const fs::path& root = people_[0].root;
        const std::string name = anyFile();
        Content content = files_.at(name);
        switch (pick(5)) {
        case 0: {
            const std::string to = newName();
            fs::rename(root / name, root / to);
            files_.erase(name);
            files_[to] = content;
            return "rename";
        }
        case 1: {
            const std::string other = anyFile();
            save(name, files_.at(other));
            save(other, content);
            return "swap";
        }
        case 2: {
            unsigned spare = 0;
            while (std::ranges::any_of(
                files_, [&](const auto& entry) { return entry.second.recording == spare; })) {
                ++spare;
            }
            save(name, {spare});
            return "replace";
        }
        default:
            save(name, {content.recording, 1 + pick(2), 0.1 + 0.137 * pick(5)});
            return "trim";
        }
    }

    void note(Person& person, const Applied& applied, std::map<Key, int> values) {
        const std::map<Key, int> before = person.model.facts();
        std::erase_if(values, [&](const auto& said) {
            return said.second == (before.contains(said.first) ? before.at(said.first) : 0);
        });
        QCOMPARE(applied.step.has_value(), !values.empty());
        if (applied.step) {
            person.model.steps[now_].values = values;
            person.ownSteps[now_] = *applied.step;
        }
    }

    void edit(Person& person) {
        const std::string name = anyFile();
        const Content content = files_.at(name);
        const unsigned event = pick(takeCount - content.firstTake + 2);
        const unsigned take = event == 0 ? 0 : event + content.firstTake - 1;
        const SoundId sound = person.idOf(name);
        if (pick(2) == 0) {
            const int stars = int(pick(4));
            note(person, person.apply({SetRating{sound, stars, event}}),
                 {{{content.recording, take, "rating"}, stars}});
        } else {
            const std::string tag = pick(2) == 0 ? "x" : "y";
            const bool present = pick(3) > 0;
            note(person, person.apply({SetTag{sound, tag, present, event}}),
                 {{{content.recording, take, tag}, present ? 1 : 0}});
        }
    }

    void deleteTag(Person& person) {
        std::map<Key, int> values;
        for (const auto& [key, value] : person.model.facts()) {
            if (std::get<2>(key) == "x") {
                values[key] = 0;
            }
        }
        if (!values.empty()) {
            note(person, person.apply({RenameTag{"x"}}), values);
        }
    }

    void undoOrRedo(Person& person) {
        if (!person.ownSteps.empty()) {
            const auto [number, id] =
                *std::next(person.ownSteps.begin(), pick(person.ownSteps.size()));
            const bool undoes = person.model.isInEffect(number);
            must(undoes ? undoStep(person.library, id) : redoStep(person.library, id));
            person.model.steps[now_] = {.target = number, .undoes = undoes};
        }
    }

    std::mt19937 random_;
    std::array<Person, 2> people_;
    std::map<std::string, Content> files_;
    unsigned names_ = 0;
    int now_ = 0;
};

} // namespace

/// Random edits, changes of files, undos and merges in two libraries, against a model.
class TwoLibrariesTest : public QObject {
    Q_OBJECT

private slots:
    void bothHoldWhatTheModelDoes_data() {
        QTest::addColumn<int>("seed");
        const int seeds = qEnvironmentVariableIsSet("SONOMORPH_SEEDS")
                              ? qEnvironmentVariableIntValue("SONOMORPH_SEEDS")
                              : 6;
        for (int seed = 1; seed <= seeds; ++seed) {
            QTest::addRow("seed %d", seed) << seed;
        }
    }

    void bothHoldWhatTheModelDoes() {
        QFETCH(const int, seed);
        Play play(seed);
        std::string story;
        for (int turn = 0; turn < 100 && !QTest::currentTestFailed(); ++turn) {
            story += play.act() + ", ";
            for (Person& person : play.people()) {
                const QStringList facts = Play::comparable(person.facts());
                QVERIFY2(facts == play.expected(person),
                         qPrintable(story.c_str() + facts.join('|') + " is not " +
                                    play.expected(person).join('|')));
            }
        }
        play.restoreAll();
        for (Person& person : play.people()) {
            play.merge(person);
        }
        for (Person& person : play.people()) {
            QCOMPARE(person.facts(), play.expected(person));
            QVERIFY(isWholeAndTrue(person.library));
        }
        QCOMPARE(play.people()[0].exported(), play.people()[1].exported());

        TestLibrary& lost = play.people()[0];
        const ScratchFolder folder;
        QVERIFY(!backUpUserData(lost.library));
        fs::copy(backupFolderOf(lost.library.file()), backupFolderOf(folder / "library.db"));
        QVERIFY(must(recoverLibrary(folder / "library.db")).backup);
        Library recovered(folder / "library.db", Library::Use::Write);
        must(scan(recovered, {}));
        std::ostringstream exported;
        exportAnnotations(recovered, exported);
        QCOMPARE(exported.str(), lost.exported());
    }
};

const Suite suite = suiteOf<TwoLibrariesTest, QCoreApplication>();

} // namespace two_libraries_test

#include "TwoLibrariesTest.moc"
