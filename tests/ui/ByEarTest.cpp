#include "core/models/inference/SystemRuntime.h"
#include "tests/support/Mirror.h"
#include "tests/support/Model.h"
#include "tests/support/SoundServer.h"
#include "tests/support/Suite.h"
#include "tests/ui/Driver.h"

#include <QApplication>
#include <QPushButton>
#include <QSlider>

namespace by_ear_test {

using namespace sonomorph;
using namespace sonomorph::ui;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

class ByEarTest : public QObject {
    Q_OBJECT

private slots:
    void aSearchThatFindsNothingLeadsToTheModelAndThenToUnnamedSounds() {
        REQUIRE_MODEL();
        const ScratchFolder scratch;
        Mirror mirror(listening::modelFolder());
        // A mirror would have to serve the runtime's whole wheel, so that is there already.
        fs::create_directories(scratch / "stick");
        const bool needsRuntime = !inference::systemRuntime();
        if (needsRuntime) {
            fs::copy(listening::runtimeFor(listening::modelFolder()), scratch / "stick");
        }
        qputenv("no_proxy", "127.0.0.1");
        qputenv("SONOMORPH_MODEL_MIRROR", mirror.address().toLatin1());
        qputenv("XDG_DATA_HOME", scratch.path().c_str());
        SoundServer::hideOthers(scratch / "no-server");
        fs::create_directories(scratch / "sounds");
        int number = 0;
        for (const char* name : {"001 - Dog bark/2-114280-A", "001 - Dog bark/1-110389-A",
                                 "002 - Rain/2-101676-A", "009 - Rooster/2-100786-A"}) {
            fs::copy_file(sharedPath("sounds/esc10") / (std::string(name) + ".ogg"),
                          scratch / "sounds" / (std::to_string(++number) + ".ogg"));
        }
        Driver driver(scratch / "library.db", {scratch / "sounds"});
        driver.choose("find");
        driver.type("dog");
        driver.click("getModel");
        auto& install = driver.find<QPushButton>("installModel");
        QTRY_VERIFY(install.isEnabled());
        QCOMPARE(install.text(),
                 needsRuntime ? "Fetch 44.3 MB and install" : "Fetch 27.8 MB and install");
        mirror.fault = Mirror::Fault::Absent;
        driver.click(install);
        Driver::waitFor([&] { return driver.label("modelFailure").contains("404"); }, "a failure");
        QVERIFY(!listening::isModelInstalled());

        mirror.fault = Mirror::Fault::None;
        driver.click("modelFromFolder");
        QWidget* chooser = QApplication::activeModalWidget();
        chooser->findChild<QLineEdit*>()->setText(pathText(scratch / "stick"));
        QTest::keyClick(chooser->findChild<QLineEdit*>(), Qt::Key_Return);
        QTRY_VERIFY(install.isEnabled() && install.text() == "Fetch 27.8 MB and install");
        driver.click(install);
        Driver::waitFor([&] { return driver.find("removeModel").isVisible(); }, "the model");
        install.window()->close();
        driver.activate();
        driver.settle();
        QCOMPARE(driver.sortedNames(), (QStringList{"1", "2"}));
        QCOMPARE(driver.cell("1", Column::Name, Qt::AccessibleTextRole), "1 (by ear)");
        QVERIFY(driver.label("count").endsWith("2 of them by ear"));

        driver.select("1");
        QCOMPARE(driver.label("suggestion0"), "Category? ANMLDog");
        driver.click("acceptSuggestion0");
        QVERIFY(driver.label("suggestion0").startsWith("Tag?"));
        QCOMPARE(driver.cell(0, Column::Name, Qt::AccessibleTextRole), "1");
        driver.choose("byEar");
        QCOMPARE(driver.names(), QStringList{"1"});

        driver.select("1");
        driver.choose("clearQuery");
        driver.press(Qt::Key_S);
        driver.select("2");
        QVERIFY(driver.find<QSlider>("weight:source").isVisible());
        QVERIFY(driver.label("likeness:source").endsWith('%'));

        writeSound(scratch / "sounds/new.wav", hit());
        driver.choose("rescan");
        driver.select("new");
        QVERIFY(driver.label("likeness:source").endsWith('%'));
    }
};

const Suite suite = suiteOf<ByEarTest, QApplication>();

} // namespace by_ear_test

#include "ByEarTest.moc"
