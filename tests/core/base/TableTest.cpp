#include "core/base/table/Table.h"
#include "core/base/system/Paths.h"
#include "core/base/table/Csv.h"
#include "core/base/text/TextFile.h"
#include "tests/support/Files.h"
#include "tests/support/Suite.h"
#include "tests/support/Tables.h"

#include <QTest>

namespace table_test {

using namespace sonomorph;
using namespace sonomorph::table;
using namespace sonomorph::text;
using namespace sonomorph::testing;

namespace {

QByteArray utf16(const QString& text, bool bigEndian) {
    QByteArray bytes;
    for (const QChar unit : text) {
        bytes += char(bigEndian ? unit.row() : unit.cell());
        bytes += char(bigEndian ? unit.cell() : unit.row());
    }
    return bytes;
}

QString failureOf(const std::string& text) {
    const Result<WholeTable> table = parseTable(text, {"path", "class"});
    return table ? "" : QString::fromStdString(table.failure().reason);
}

Result<double> firstNumber(const std::string& text) {
    const Result<WholeTable> table = parseTable(text, {"n"});
    return table->number(table->rows.at(0), 0);
}

} // namespace

class TableTest : public QObject {
    Q_OBJECT

private slots:
    void zerosMayPadATableButNotLieWithin() {
        constexpr size_t block = 1 << 18;
        std::string rows = "path,class\n";
        rows += std::string(block - rows.size() - 3, 'a') + ",b\n";
        const std::string hole(block, '\0');
        QCOMPARE(failureOf(rows + hole + hole), "");
        QVERIFY(failureOf(rows + hole + "c,d\n").contains("not a text file"));
        QVERIFY(failureOf(std::string("path,class\na,b") + '\0' + "é").contains("not a text file"));
    }

    void everyFormGivesTheSameCells_data() {
        QTest::addColumn<QByteArray>("bytes");
        const auto add = [](const char* name, const QByteArray& bytes) {
            QTest::newRow(name) << bytes;
        };
        const char* tabs = "path\tperiod_s\nTür, 1.wav\t0.25\nb.wav\t\n";
        add("tabs", tabs);
        add("commas", "path,period_s\n\"Tür, 1.wav\",0.25\nb.wav,");
        add("semicolons", "path;period_s\r\nTür, 1.wav;0,25\r\nb.wav;\r\n");
        add("all quoted", "\"path\",\"period_s\"\r\"Tür, 1.wav\",\"0,25\"\r\"b.wav\",\"\"\r");
        add("mark", "\xEF\xBB\xBF" + QByteArray(tabs));
        add("UTF-16", "\xFF\xFE" + utf16(tabs, false));
        add("UTF-16 big", "\xFE\xFF" + utf16(tabs, true));
        add("Windows-1252", QString(tabs).toLatin1());
        add("sep line", "sep=|\npath|period_s\nTür, 1.wav|0.25\nb.wav\n");
        add("title", "My sounds, by path;\n;\npath;period_s\nTür, 1.wav;.25\nb.wav;\n");
        add("title that is a column", "Path\n" + QByteArray(tabs));
        add("empty rows", "\n\npath;period_s\n;\nTür, 1.wav;2,5E-01\n\n \nb.wav\n;\n\x1A");
        add("padded", " path , period_s ,,\n \"Tür, 1.wav\" , 0.25\u00A0,,\n b.wav , ,,\n");
        add("other case and order", ";Period S;PATH\n;0.25;Tür, 1.wav\n;;b.wav\n");
        add("header twice", tabs + QByteArray("path\tperiod_s\n"));
    }
    void everyFormGivesTheSameCells() {
        QFETCH(QByteArray, bytes);
        const Result<WholeTable> table = parseTable(bytes.toStdString(), {"path"});
        QVERIFY2(table, table ? "" : table.failure().reason.c_str());
        const size_t path = table->findColumn("path").value();
        const size_t period = table->findColumn("period_s").value();
        QCOMPARE(table->rows.size(), 2U);
        QCOMPARE(table->rows[0].cells[path], "Tür, 1.wav");
        QCOMPARE(*table->number(table->rows[0], period), 0.25);
        QCOMPARE(table->rows[1].cells[path], "b.wav");
        QCOMPARE(table->rows[1].cells[period], "");
    }

    void failuresNameTheCauseAndLine() {
        QVERIFY(failureOf("").contains("empty"));
        QCOMPARE(failureOf("title\npath;kind\na;b"),
                 R"(the table has no column "class"; line 2 has "path", "kind")");
        QVERIFY(failureOf("path,class\n\"a\nb\",c\nd,e,f\n").startsWith("line 4 has 3 cells"));
        QVERIFY(failureOf("path,class\r\na,b\r\n\"c,d\r\n").startsWith("line 3 opens a quote"));
        QVERIFY(failureOf("path,class,Class\n").contains("two columns"));
        QVERIFY(failureOf("PK\x03\x04...").contains("workbook"));
        const ScratchFolder folder;
        QVERIFY(!readTable(folder / "absent.csv", {"path"}));
        QVERIFY(!readTable(folder.path(), {"path"}));
        QCOMPARE(readTable(writeFile(folder / "a.csv", "path\nx, y\n"), {"path"})->rows[0].cells[0],
                 "x, y");
    }

    void aTableInACodePageIsReadRightAndSaysSo() {
        std::string plain = "path,note\r\n";
        for (int row = 0; row < 10'000; ++row) {
            plain += "door slam.wav,heavy\r\n";
        }
        for (const auto& [bytes, note] : std::vector<std::pair<std::string, std::string>>{
                 {"pi\361a", "piña"},
                 {"it\222s", "it’s"},
                 {"na\357ve, 5 \200", "naïve, 5 €"},
                 {"\303\360\356\354 \342\344\340\353\350", "Гром вдали"}}) {
            const std::string table = std::string(plain).append("a,\"").append(bytes) + "\"\r\n";
            QCOMPARE(parseTable(table, {"path"})->rows.back().cells[1], note);
            QVERIFY(!Table::parse(table, {"path"})->encodingWarning().empty());
        }
        QCOMPARE(Table::parse(plain + "a,雷🎺\r\n", {"path"})->encodingWarning(), "");
    }

    void whatIsTooLargeOrCutOffIsRefused() {
        const ScratchFolder folder;
        std::filesystem::resize_file(writeFile(folder / "huge.csv", "path\n"), 256'000'001);
        QVERIFY(Table::open(folder / "huge.csv", {"path"}).failure().reason.ends_with("256 MB"));

        std::string wide = "path";
        for (int column = 1; column < 5000; ++column) {
            wide += "," + std::to_string(column);
        }
        for (int row = 0; row <= 10'000; ++row) {
            wide += "\na";
        }
        const auto ignore = [](const TableRow&) { return std::nullopt; };
        QVERIFY(
            Table::parse(wide, {"path"})->forEachRow(ignore)->reason.ends_with("50 million cells"));

        QVERIFY(failureOf("path,class,note\na,explosion,\nb,expl").contains("cut off in line 3"));
        QCOMPARE(failureOf("path,class,note\na,explosion\nb,explosion"), "");
    }

    void aListedFileIsFoundInEitherUnicodeForm() {
        const ScratchFolder folder;
        const std::filesystem::path composed = writeFile(folder / "T\u00FCr", "");
        const std::filesystem::path decomposed = writeFile(folder / "e\u0301", "");
        QCOMPARE(inExistingForm(folder / "Tu\u0308r"), composed);
        QCOMPARE(inExistingForm(folder / "\u00E9"), decomposed);
        const std::filesystem::path noUnicode = folder / system::pathOf("\xFF");
        QCOMPARE(inExistingForm(noUnicode), noUnicode);
    }

    void numbersAreReadInEverySpelling() {
        for (const char* cell :
             {"-1234.5", "-1234,5", "-1,234.5", "-1.234,5", "−1 234,5", "-1'234.50", "-1.2345e3"}) {
            QCOMPARE(*firstNumber(std::string("n\tm\n") + cell), -1234.5);
        }
        for (const char* cell : {"abc", "1.2.3", "1,2,3", "nan", "inf", "1e999", "12 3", "-"}) {
            QVERIFY2(!firstNumber(std::string("n\tm\n") + cell), cell);
        }
    }

    void theColumnSettlesADoubtfulNumber() {
        QCOMPARE(*firstNumber("n\tm\n1,234\n0,5"), 1.234);
        QCOMPARE(*firstNumber("n\tm\n1,234\n0.5"), 1234.0);
        QCOMPARE(*firstNumber("n;m\n1,234"), 1.234);
        QCOMPARE(*firstNumber("n,m\n1.234"), 1.234);
        QVERIFY(firstNumber("n\tm\n1,234").failure().reason.starts_with("line 2 has \"1,234\""));
    }

    void writtenCellsAreSafeAndReadBack() {
        QCOMPARE(csvCell("door.wav"), "door.wav");
        QCOMPARE(csvCell("=1+1"), "'=1+1");
        QCOMPARE(csvCell("\t@x"), "\"'\t@x\"");
        QCOMPARE(csvCell("a \"b\";c"), "\"a \"\"b\"\";c\"");
        for (const char* text : {"=1+1", "'=1", "'tis", "-6 dB", "a,b", "\"q\"", "two\nlines"}) {
            QCOMPARE(parseTable("a,b\n" + csvCell(text) + ",x", {"a"})->rows.at(0).cells[0], text);
        }
    }
};

const Suite suite = suiteOf<TableTest>();

} // namespace table_test

#include "TableTest.moc"
