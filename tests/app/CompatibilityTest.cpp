#include "tests/app/RunCli.h"
#include "tests/support/Suite.h"

#include <QCryptographicHash>
#include <QRegularExpression>
#include <QTest>

namespace compatibility_test {

using namespace sonomorph::testing;

namespace {

/// Adds "a.b" for the key b of the object under a, also if that stands in an array.
void addKeys(QStringList& keys, const QString& prefix, const QJsonValue& value) {
    for (const QJsonValue entry : value.toArray()) {
        addKeys(keys, prefix, entry);
    }
    const QJsonObject object = value.toObject();
    for (const QString& key : object.keys()) {
        keys << prefix + key;
        addKeys(keys, prefix + key + ".", object[key]);
    }
}

/// The lines of a file in released/, each split at its first ": ".
void addRowsOf(const std::string& name) {
    QTest::addColumn<QStringList>("promised");
    const QString text = QString::fromStdString(readFile(sourcePath("tests/app/released/" + name)));
    for (const QString& line :
         QString(text).replace("\n    ", " ").split('\n', Qt::SkipEmptyParts)) {
        QTest::newRow(qPrintable(line.section(": ", 0, 0))) << line.section(": ", 1).split(' ');
    }
}

} // namespace

/// The files in released/ are promises: add to them, and change nothing that is there.
class CompatibilityTest : public QObject {
    Q_OBJECT

    ScratchFolder scratch_;
    Cli cli_{scratch_.path()};

    QString found(const QString& options) const {
        QStringList names;
        for (const QJsonObject& record : cli_.json("search " + options)) {
            names << record["path"].toString().section('/', -1);
        }
        return names.join(' ');
    }

    void checkPrinted(const std::filesystem::path& released, const QByteArray& folder) const {
        QCOMPARE(cli_({"annotations", "export"}).output,
                 QByteArray::fromStdString(readFile(released / "annotations.csv"))
                     .replace("/media/studio/sounds", folder));
        QCOMPARE(cli_({"saved", "list", "--json"}).output.toStdString(),
                 readFile(released / "saved.jsonl"));
    }

    /// Gives the library its sounds back, and returns their new folder.
    QByteArray relocate() const {
        std::filesystem::remove_all(scratch_ / "sounds");
        std::filesystem::copy(sourcePath("tests/app/released/1/sounds"), scratch_ / "sounds",
                              std::filesystem::copy_options::recursive);
        cli_.json("folder relocate /media/studio/sounds sounds");
        return (scratch_ / "sounds").c_str();
    }

private slots:
    /// Each check starts from the released library, whose sounds are on a drive that is gone.
    void init() {
        std::filesystem::remove_all(scratch_ / "sonomorph");
        writeFile(scratch_ / "sonomorph/library.db",
                  readFile(sourcePath("tests/app/released/format-1.db")));
    }

    void initTestCase() {
        writeSound(scratch_ / "new/up.wav", faded(glide(200, 800, 1), -20, 0));
        writeSound(scratch_ / "new/down.wav", glide(800, 200, 1));
        writeFile(scratch_ / "labels.tsv", "path\tmelodic\nnew/up.wav\tup\nnew/down.wav\tdown\n");
        writeFile(scratch_ / "floats", std::string(8000, '\0'));
    }

    void aReleasedLibraryOpensWhole() {
        const auto found = [this](const QString& options) {
            return this->found("--sort name " + options);
        };
        const QJsonObject status = cli_.json("status --check").at(0);
        QCOMPARE(status["sounds"], 6);
        QCOMPARE(status["failed"], 1);
        QCOMPARE(found("--tag tension"), "riser.flac riser.wav takes.wav");
        QCOMPARE(found("--collection Trailer"), "riser.wav zap.wav");
        QCOMPARE(found("--rating 4 --favourites"), "zap.wav");
        QCOMPARE(found("--melodic down-up"), "hiss.wav"); // by a correction
        QCOMPARE(found("--saved Rising"), "riser.flac riser.wav sweep.wav");
        QCOMPARE(found("gravel"), "hiss.wav");
        QCOMPARE(found("--where f0_hz.mean>1000"), "zap.wav");
        QCOMPARE(cli_.json("search --like /media/drive/sounds/zap.wav").size(), 5);
        QCOMPARE(cli_.json("export takes").at(0)["events"].toArray().size(), 2);
        QCOMPARE(cli_.json("duplicates").at(0)["paths"].toArray().size(), 2);
        QVERIFY(cli_({"annotations", "export"}).output.contains("hiss.wav,refused-tag,tension"));
        QCOMPARE(cli_.json("scan new").last()["added"], 2);
        QCOMPARE(cli_.json("status").at(0)["sounds"], 8);
    }

    /// released/1 has a library of release 1, its sounds, and what that release printed of it.
    void everyKindOfUserDataOutlivesTheUpgradeAndARescan() {
        const std::filesystem::path released = sourcePath("tests/app/released/1");
        writeFile(scratch_ / "sonomorph/library.db", readFile(released / "library.db"));
        QByteArray folder = "/media/studio/sounds";
        const auto check = [&] {
            checkPrinted(released, folder);
            const QJsonObject status = cli_.json("status --check").at(0);
            QVERIFY(status["sounds"] == 6 && status["failed"] == 1 && status["missing"] == 1);
            const QJsonArray events = cli_.json("export takes").at(0)["events"].toArray();
            QCOMPARE(events[1]["profile"]["dynamic"]["class"], "ascending-descending");
            QCOMPARE(cli_.json("search --position left").at(0)["event"], 3);
            QCOMPARE(found("--sort name --saved Rising"), "riser.ogg riser.flac sweep.flac");
            QCOMPARE(found("--saved Drawn"), "riser.flac takes.flac");
            QCOMPARE(found("leak"), "AIRHiss_Valve_Us_Set.flac"); // by the thesaurus
            QVERIFY(found("--like new/up.wav").contains(QRegularExpression("^(riser|sweep)")));
            QCOMPARE(found("--limit 1 --like " + folder + "/tones/riser.flac"), "riser.ogg");
            QCOMPARE(cli_.json("duplicates").size(), 1);
        };
        check();
        QCOMPARE(found("--limit 1 --saved \"Like the zap\""), "fall.flac");
        QVERIFY(!std::filesystem::exists(scratch_ / "sonomorph/library.db.v1.backup"));

        folder = relocate();
        QVERIFY(std::filesystem::exists(scratch_ / "sonomorph/library.db.v1.backup"));
        check();

        QCOMPARE(cli_({"scan", "--json"}).records().last()["added"], 0);
        QCOMPARE(cli_.json("status").at(0)["outdated"], 0);
        check();
    }

    /// released/2 has the same for release 2, whose user also said things of single events.
    void aLibraryOfRelease2OpensWhole() {
        const std::filesystem::path released = sourcePath("tests/app/released/2");
        writeFile(scratch_ / "sonomorph/library.db", readFile(released / "library.db"));
        checkPrinted(released, "/media/studio/sounds");
        QCOMPARE(cli_.json("model status").at(0)["heard"], 6);

        const QByteArray folder = relocate();
        QCOMPARE(cli_({"scan", "--json"}).records().last()["added"], 0);
        checkPrinted(released, folder);
        const QList<QJsonObject> events = cli_.json("events list sounds/takes.flac");
        QCOMPARE(events.size(), 4);
        QCOMPARE(events[2]["rating"], 5);
        QCOMPARE(cli_.json("search --tag Best").at(0)["event"], 3);
        QCOMPARE(found("kettle"), "fall.flac"); // by the user's description
        QCOMPARE(found("--saved \"Rising effects\""), "riser.ogg riser.flac sweep.flac");
    }

    void theFirstWriteToAnEarlierFormatMayBeASavedSearch() {
        QVERIFY(!cli_.json("search --like new/up.wav --save Mine").isEmpty());
        QCOMPARE(cli_.json("history").at(0)["what"], "save the search 'Mine'");
        QCOMPARE(std::filesystem::status(scratch_ / "sonomorph/library.db.v1.backup").permissions(),
                 std::filesystem::perms::owner_read | std::filesystem::perms::owner_write);
    }

    void aBackupOfRelease2IsRecovered() {
        const std::filesystem::path released = sourcePath("tests/app/released/2");
        std::filesystem::remove(scratch_ / "sonomorph/library.db");
        std::filesystem::copy(released / "backups", scratch_ / "sonomorph/library.db-backups");
        cli_.json("recover");
        checkPrinted(released, "/media/studio/sounds");
        const QByteArray folder = relocate();
        cli_({"scan"});
        checkPrinted(released, folder);
    }

    /// Libraries that a release has upgraded never run its migration again.
    void releasedMigrationsAreFrozen_data() { addRowsOf("migrations.txt"); }

    void releasedMigrationsAreFrozen() {
        QFETCH(QStringList, promised);
        const std::string text =
            readFile(sourcePath("resources/migrations") / QTest::currentDataTag());
        QCOMPARE(
            QCryptographicHash::hash(QByteArray::fromStdString(text), QCryptographicHash::Sha256)
                .toHex(),
            promised.at(0));
    }

    /// The list that was drawn up from the release itself.
    void allThatRelease1OfferedIsThere() {
        REQUIRE_SHARED();
        const QJsonObject offered =
            QJsonDocument::fromJson(
                QByteArray::fromStdString(readFile(sharedPath("releases/1.json"))))
                .object();
        const QJsonObject options = offered["options"].toObject();
        QCOMPARE(options.size(), 35);
        for (const QString& command : options.keys()) {
            const QString help = cli_(command.split(' ') << "--help").output;
            for (const QJsonValue option : options[command].toArray()) {
                QVERIFY2(help.contains("\n  " + option.toString() + " "),
                         qPrintable(command + option.toString()));
            }
        }

        QStringList files{"labels.tsv"};
        for (const char* set : {"sounds/recorders", "sounds/odd"}) {
            cli_({"scan", sharedPath(set).c_str()});
            for (const auto& entry : std::filesystem::directory_iterator(sharedPath(set))) {
                files << entry.path().c_str();
            }
        }
        const QMap<QString, QStringList> operands{
            {"describe", files},
            {"scan", {"new"}},
            {"search", {"--like", "new/up.wav", "--fold-duplicates"}}};
        const QJsonObject keys = offered["keys"].toObject();
        for (const QString& command : keys.keys()) {
            QStringList given;
            for (const QJsonObject& record :
                 cli_(command.split(' ') << operands[command] << "--json").records()) {
                addKeys(given, "", record);
            }
            for (const QJsonValue key : keys[command].toArray()) {
                QVERIFY2(given.contains(key.toString()),
                         qPrintable(command + " " + key.toString()));
            }
        }
        const QJsonObject values = cli_.json("describe new/up.wav").at(0)["descriptors"].toObject();
        for (const QJsonValue name : offered["descriptors"]["names"].toArray()) {
            QVERIFY2(values.contains(name.toString()), qPrintable(name.toString()));
        }
    }

    void commandsKeepTheirOptions_data() { addRowsOf("options.txt"); }

    void commandsKeepTheirOptions() {
        QFETCH(QStringList, promised);
        const CliRun help = cli_(QString(QTest::currentDataTag()).split(' ') << "--help");
        QCOMPARE(help.exitCode, 0);
        for (const QString& option : promised) {
            QVERIFY2(QString(help.output).contains("\n  " + option + " "), qPrintable(option));
        }
    }

    void recordsKeepTheirKeys_data() { addRowsOf("keys.txt"); }

    void recordsKeepTheirKeys() {
        QFETCH(QStringList, promised);
        const QStringList words = QProcess::splitCommand(QString(QTest::currentDataTag()))
                                  << "--json";
        QStringList keys;
        for (const QJsonObject& record :
             cli_(words, {"sh", "-c", R"(exec "$0" "$@" < floats)"}).records()) {
            addKeys(keys, "", record);
        }
        for (const QString& key : promised) {
            QVERIFY2(keys.contains(key), qPrintable(key));
        }
    }

    /// These are also the JSON keys of descriptors, and the ends of the OSC addresses.
    void descriptorsKeepTheirNames_data() { addRowsOf("descriptors.txt"); }

    void descriptorsKeepTheirNames() {
        QFETCH(QStringList, promised);
        const QJsonObject values = cli_.json("describe new/up.wav").at(0)["descriptors"].toObject();
        const QString suffixes = QTest::currentDataTag();
        for (const QString& name : promised) {
            for (const QString& suffix : suffixes.split(' ')) {
                QVERIFY2(values.contains(suffix == "global" ? name : name + suffix),
                         qPrintable(name + suffix));
            }
        }
    }
};

const Suite suite = suiteOf<CompatibilityTest, QCoreApplication>();

} // namespace compatibility_test

#include "CompatibilityTest.moc"
