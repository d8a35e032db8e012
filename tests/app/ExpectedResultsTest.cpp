#include "tests/app/RunCli.h"
#include "tests/support/SoundFiles.h"
#include "tests/support/Suite.h"
#include "tests/support/Tables.h"

#include <QFileInfo>
#include <QTest>

namespace expected_results_test {

using namespace sonomorph;
using namespace sonomorph::testing;

namespace {

const QStringList folders{"reported", "spec"};

QString pathIn(const QString& folder, const std::string& name = {}) {
    return (sharedPath("sounds") / folder.toStdString() / name).c_str();
}

/// Follows a path such as `markers.0.start_s` or `markers.length`.
QJsonValue valueAt(QJsonValue value, const QString& path) {
    for (const QString& step : path.split('.')) {
        if (value.isArray()) {
            const QJsonArray items = value.toArray();
            value = step == "length" ? QJsonValue(items.size()) : items.at(step.toInt());
        } else {
            value = value.toObject().value(step);
        }
    }
    return value;
}

} // namespace

/// Holds the command line to the tables of the reference sounds.
class ExpectedResultsTest : public QObject {
    Q_OBJECT

    ScratchFolder folder_;
    Cli cli_{folder_.path()};
    QMap<QString, QJsonObject> described_;

    QStringList found(const QString& text) const {
        QStringList paths;
        for (const QJsonObject& result :
             cli_({"search", text, "--limit", "999", "--json"}).records()) {
            paths << result["path"].toString();
        }
        return paths;
    }

private slots:
    void initTestCase() {
        REQUIRE_SHARED();
        QStringList describe{"describe", "--json"};
        for (const QString& folder : folders) {
            cli_({"scan", pathIn(folder)});
            for (const auto& entry :
                 std::filesystem::directory_iterator(pathIn(folder).toStdString())) {
                describe << entry.path().c_str();
            }
        }
        for (const QJsonObject& record : cli_(describe).records()) {
            described_[QFileInfo(record["path"].toString()).fileName()] = record;
        }
    }

    void everyRowHolds_data() {
        QTest::addColumn<QString>("name");
        QTest::addColumn<QString>("check");
        QTest::addColumn<QString>("expected");
        for (const QString& folder : folders) {
            const Result<WholeTable> table = readTable(pathIn(folder, "expected.tsv").toStdString(),
                                                       {"path", "kind", "check", "value"});
            QVERIFY(table && !table->rows.empty());
            for (const table::TableRow& row : table->rows) {
                const auto cell = [&](const char* name) {
                    return QString::fromStdString(row.cells[*table->findColumn(name)]);
                };
                QTest::newRow(
                    qUtf8Printable(cell("path") + ' ' + cell("check") + ' ' + cell("value")))
                    << cell("path") << cell("check") << cell("value");
            }
        }
    }
    void everyRowHolds() {
        QFETCH(QString, name);
        QFETCH(QString, check);
        QFETCH(QString, expected);
        QVERIFY(described_.contains(name));
        const QJsonValue value = valueAt(described_[name], check);
        const QString shown = value.toVariant().toString();
        if (check == "scanned" || check == "found_by_text") {
            const QStringList paths = found(check == "scanned" ? "" : expected);
            QVERIFY(std::ranges::any_of(
                paths, [&](const QString& path) { return path.endsWith('/' + name); }));
        } else if (check == "error") {
            QVERIFY2(shown.contains(expected), qPrintable(shown));
        } else if (expected == "None") {
            QVERIFY2(value.isNull(), qPrintable(shown));
        } else if (const QStringList range = expected.split('~'); range.size() == 2) {
            QVERIFY2(!shown.isEmpty() &&
                         std::abs(shown.toDouble() - range[0].toDouble()) <= range[1].toDouble(),
                     qPrintable(shown));
        } else {
            QCOMPARE(shown, expected);
        }
    }

    void signaturesAreNotSearched() {
        writeFile(folder_ / "signed/a.wav",
                  wave(waveFormat() + chunk("data", pcm16(sine(440, 0.1))) +
                       chunk("LIST", "INFO" + chunk("ISFT", "Quillwriter 3") +
                                         chunk("ICMT", "Processed by SoX") +
                                         chunk("INAM", "Tuning fork"))));
        QCOMPARE(cli_({"scan", "signed"}).exitCode, 0);
        QCOMPARE(found("tuning fork").size(), 1);
        QCOMPARE(found("quillwriter") + found("sox") + found("lavf"), QStringList());
    }
};

const Suite suite = suiteOf<ExpectedResultsTest, QCoreApplication>();

} // namespace expected_results_test

#include "ExpectedResultsTest.moc"
