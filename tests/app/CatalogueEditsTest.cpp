#include "tests/app/RunCli.h"
#include "tests/support/Suite.h"

#include <QTest>

namespace catalogue_edits_test {

using namespace sonomorph;
using namespace sonomorph::testing;

/// Browsing and mending on the command line. Each test builds on the one before.
class CatalogueEditsTest : public QObject {
    Q_OBJECT

    ScratchFolder scratch_;
    Cli cli_{scratch_.path()};
    QString door_ = "sfx/doors/DOORWood_Slow creak_AB_Lib.wav";

    QString found(const QString& options) const {
        QStringList names;
        for (const QJsonObject& record : cli_.json("search " + options)) {
            names << record["path"].toString().section('/', -1).left(4);
        }
        return names.join(' ');
    }

    QString browsed(const QString& options, const QString& field) const {
        QStringList counts;
        for (const QJsonObject& record : cli_.json("browse " + options)) {
            if (record["field"] == field) {
                counts << record["value"].toString().section('/', -1) + ':' +
                              QString::number(record["sounds"].toInt());
            }
        }
        return counts.join(' ');
    }

private slots:
    void initTestCase() {
        writeSound(scratch_ / door_.toStdString(), whiteNoise(1));
        writeSound(scratch_ / "sfx/doors/deep/aaaa.wav", hit(1), 96000, 2);
        writeSound(scratch_ / "sfx/bbbb.wav", hit(2), 48000);
        writeSound(scratch_ / "sfx/cc=c.wav", hit(3), 48000);
        cli_.json("scan sfx");
    }

    void editsAreSearchedExportedAndRevertedAndNoFileIsWritten() {
        const std::string bytes = readFile(scratch_ / door_.toStdString());
        const QString door = '"' + door_ + '"';
        QCOMPARE(cli_.json("metadata set CatID=GUNPis \"description==sum(1), <b>\" " + door +
                           " sfx/cc=c.wav")
                     .at(0)["changed"],
                 4);
        QCOMPARE(found("pistol --sort name"), "cc=c DOOR");
        QCOMPARE(found("--field category=doors"), "");
        QCOMPARE(cli_.json("export --field category=Guns").at(0)["metadata"]["description"],
                 "=sum(1), <b>");
        QVERIFY(readFile(scratch_ / door_.toStdString()) == bytes);

        writeSound(scratch_ / "sfx/cc=c.wav", faded(hit(3), -6, -6), 48000);
        cli_.json("scan");
        cli_.json("metadata revert --field category_id " + door);
        QCOMPARE(found("--field category=doors"), "DOOR");
        QCOMPARE(found("sum --sort name"), "cc=c DOOR");
        cli_.json("metadata revert " + door);
        QCOMPARE(found("sum"), "cc=c");

        for (const QString& wrong : {QString("description"), QString("=x"), QString("rate=1"),
                                     "notes=" + QString(10001, 'x')}) {
            QCOMPARE(cli_({"metadata", "set", wrong, "sfx/bbbb.wav"}).exitCode, 2);
        }
    }

    void editsTravelByTableAndByMerge() {
        cli_({"metadata", "set", "notes=two\nlines", "effect_name=", door_});
        const QByteArray table = cli_({"annotations", "export"}).output;
        writeFile(scratch_ / "mine.csv", table.toStdString());
        cli_.json("scan sfx --library other.db");
        cli_.json("annotations import mine.csv --library other.db");
        cli_.json("merge other.db --library merged.db");
        QCOMPARE(cli_({"annotations", "export", "--library", "merged.db"}).output, table);
        const QJsonValue fields =
            cli_.json("search lines --show notes --show FXName --library merged.db")
                .at(0)["metadata"];
        QCOMPARE(fields, QJsonObject({{"notes", "two\nlines"}, {"effect_name", QJsonValue()}}));
    }

    void countsFollowTheQueryButNotTheirOwnCondition() {
        QCOMPARE(browsed("", "category"), "DOORS:1 GUNS:1");
        QCOMPARE(browsed("", "folder"), "sfx:4 doors:2 deep:1");
        QCOMPARE(browsed("--rate 48000", "subcategory"), "PISTOL:1");
        QCOMPARE(browsed("--rate 48000", "rate"), "44100:1 48000:2 96000:1");
        QCOMPARE(browsed("--folder sfx/doors", "channels"), "1:1 2:1");
        QCOMPARE(browsed("--channels 1 --folder sfx/doors/deep", "folder"), "sfx:3 doors:1");
        QCOMPARE(found("--rate 96000,44100 --channels 2"), "aaaa");
    }

    void anyFieldSortsWithNumbersInOrderAndNoneLast() {
        cli_.json("metadata set scene=10 sfx/bbbb.wav");
        cli_.json("metadata set scene=9 sfx/cc=c.wav");
        cli_.json("search --sort field:Scene --rate 48000 --save mine");
        QCOMPARE(found("--saved mine"), "cc=c bbbb");
        QCOMPARE(found("--sort field:scene --reverse"), "bbbb cc=c aaaa DOOR");
    }

    void aCommaSeparatesTagsWhichAreRenamedMergedAndDeleted() {
        cli_.json("tag add \"big, loud,\" sfx/bbbb.wav");
        cli_.json("tag add huge sfx/bbbb.wav sfx/cc=c.wav");
        QCOMPARE(found("--tag \"big, loud\""), "bbbb");
        cli_.json("tag merge big huge large");
        cli_.json("tag rename loud Noisy");
        QCOMPARE(cli_({"tag", "list", "--json"}).output,
                 "{\"tag\":\"large\",\"sounds\":2}\n{\"tag\":\"Noisy\",\"sounds\":1}\n");
        QCOMPARE(cli_({"tag", "delete", "large", "absent"}).exitCode, 2);
        QCOMPARE(cli_.json("tag delete large").at(0)["changed"], 2);
        QCOMPARE(found("\"\"\"large\"\"\""), "");
    }
};

const Suite suite = suiteOf<CatalogueEditsTest, QCoreApplication>();

} // namespace catalogue_edits_test

#include "CatalogueEditsTest.moc"
