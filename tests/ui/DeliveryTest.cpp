#include "core/signal/dsp/VectorMath.h"
#include "tests/support/Analysed.h"
#include "tests/support/SoundFiles.h"
#include "tests/support/SoundServer.h"
#include "tests/support/Suite.h"
#include "tests/support/Takes.h"
#include "tests/ui/Driver.h"
#include "ui/player/SoundView.h"

#include <QApplication>
#include <QComboBox>
#include <QMenu>

namespace delivery_test {

using namespace sonomorph;
using namespace sonomorph::ui;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

/// Channels, presets and renders in the window.
class DeliveryTest : public QObject {
    Q_OBJECT

    ScratchFolder scratch_;

    Driver open(QVariantMap settings = {}) {
        settings["clipFolder"] = pathText(scratch_ / "clips");
        return {scratch_ / "library.db", {scratch_ / "sounds"}, settings};
    }

    static Decoded copyAsHeard(const Driver& driver) {
        driver.press(Qt::Key_C, Qt::ControlModifier | Qt::ShiftModifier);
        return decode(Driver::copiedFiles().at(0));
    }

    static void pick(const Driver& driver, const QString& box, const QString& text) {
        auto& choice = driver.find<QComboBox>(box);
        for (int step = 0; step < choice.count() && !choice.currentText().contains(text); ++step) {
            QTest::keyClick(&choice, Qt::Key_Down);
        }
        QVERIFY2(choice.currentText().contains(text), qPrintable(text));
    }

private slots:
    void initTestCase() {
        SoundServer::hideOthers(scratch_ / "no-server");
        qputenv("XDG_DATA_HOME", (scratch_ / "data").c_str());
        writeSixShots(scratch_ / "sounds/GUNPis_Shots_TN_DORY.wav");
        writeSound(scratch_ / "sounds/hall.L.wav", sine(300, 1, 0.5));
        writeSound(scratch_ / "sounds/hall.R.wav", sine(500, 1, 0.25));
    }

    void sixShotsBecomeSixFiles() {
        Driver driver = open();
        driver.select(driver.sortedNames().front());
        driver.press(Qt::Key_R, Qt::ControlModifier);
        pick(driver, "renderPreset", "UCS names");
        pick(driver, "renderFold", "Front pair");
        driver.find<QAbstractButton>("eachTake").click();
        driver.find<QLineEdit>("renderFolder").setText(pathText(scratch_ / "six"));
        QCOMPARE(driver.label("renderOutlook"), "6 files, the first: GUNPis_Shots 01_TN_DORY.wav");
        driver.click("startRender");
        Driver::waitFor([&] { return driver.window.findChildren<QDialog*>().isEmpty(); },
                        "the render");
        QCOMPARE(contentsOf(scratch_ / "six").size(), 6);
        for (const fs::path file : fs::directory_iterator(scratch_ / "six")) {
            const Decoded decoded = decode(file);
            QCOMPARE(decoded.format, (audio::AudioFormat{48000, 2, 24, false, "WAV"}));
            VERIFY_NEAR(valueOf(analysed(decoded.samples, 48000, 2), "loudness_lufs"), -23, 0.1);
        }
    }

    void aClipIsOfItsFileAsItIsNowAndNeverOneThatTheUserHasEdited() {
        const ScratchFolder own;
        const Samples takes = joined({glide(300, 900, 0.5), silence(1.5), whiteNoise(0.8),
                                      silence(1.5), glide(900, 300, 1.2)});
        const fs::path file = writeSound(own / "sounds/takes.wav", joined({silence(1), takes}));
        Driver driver(own / "library.db", {own / "sounds"},
                      {{"watchFolders", false}, {"clipFolder", pathText(own / "clips")}});
        driver.select("takes");
        driver.press(Qt::Key_Period);
        driver.press(Qt::Key_Period);
        const Decoded first = copyAsHeard(driver);
        const fs::path clip = Driver::copiedFiles().at(0);
        VERIFY_NEAR(double(first.samples.size()) / rateHz, 0.85, 0.05);
        copyAsHeard(driver);
        QCOMPARE(Driver::copiedFiles().at(0), clip);

        writeSound(clip, sine(440, 0.2));
        QVERIFY(copyAsHeard(driver).samples == first.samples);
        writeSound(file, takes);
        const Decoded trimmed = copyAsHeard(driver);
        VERIFY_NEAR(double(trimmed.samples.size()) / rateHz, 0.85, 0.05);
        QCOMPARE(std::ranges::max(trimmed.samples), std::ranges::max(first.samples));
    }

    void splitFilesAreOneRowAndAreDeliveredAndRatedAsOne() {
        const Driver driver = open();
        QCOMPARE(driver.names().size(), 2);
        QCOMPARE(driver.label("count"), "2 sounds");
        driver.select("hall");
        QCOMPARE(driver.find<SoundView>("soundView").scene().whole->picture.layout.channels.size(),
                 2);
        driver.press(Qt::Key_C, Qt::ControlModifier);
        QCOMPARE(Driver::copiedFiles(), std::vector{scratch_ / "clips/hall.wav"});
        QCOMPARE(decode(scratch_ / "clips/hall.wav").format.channels, 2);
        driver.press(Qt::Key_4);
        Result<db::Library> library = db::Library::open(scratch_ / "library.db");
        QCOMPARE(library->database().integer("SELECT count(*) FROM rating WHERE stars = 4"), 2);
    }

    void asHeardFollowsSoloMuteAndMatchedLoudness() {
        Driver driver = open();
        driver.select("hall");
        driver.press(Qt::Key_2, Qt::AltModifier);
        QCOMPARE(copyAsHeard(driver).samples, decode(scratch_ / "sounds/hall.R.wav").samples);
        driver.press(Qt::Key_0, Qt::AltModifier);
        auto& view = driver.find<SoundView>("soundView");
        driver.stroke(view, {view.scene()
                                 .lanesIn(view.size())
                                 .switchBox(1, Lanes::Switch::Mute)
                                 .center()
                                 .toPoint()});
        QCOMPARE(copyAsHeard(driver).samples, decode(scratch_ / "sounds/hall.L.wav").samples);
        driver.press(Qt::Key_N);
        VERIFY_NEAR(dsp::peakOf(copyAsHeard(driver).samples),
                    0.5 * std::pow(10, driver.window.transport().clip().gainDb / 20), 0.003);
        QVERIFY(driver.window.transport().clip().gainDb < -6);
    }

    void copiesUseTheCurrentPresetWhichIsKept() {
        QVariantMap settings;
        {
            Driver driver = open();
            driver.select("hall");
            driver.press(Qt::Key_R, Qt::ControlModifier);
            pick(driver, "renderRate", "22");
            driver.click("savePreset");
            driver.answer("Game & co");
            driver.click("closeRender");
            settings = driver.window.settings();
        }
        const Driver driver = open(settings);
        driver.select("hall");
        driver.press(Qt::Key_C, Qt::ControlModifier);
        QCOMPARE(decode(Driver::copiedFiles().at(0)).format.sampleRateHz, 22050);
        QVERIFY(driver.find<QAbstractButton>("preset").text().contains("Game && co"));
    }

    void openInStartsTheUsersEditorAndSpottingSaysWhatIsLacking() {
        const fs::path editor =
            writeFile(scratch_ / "editor", "#!/bin/sh\nln -s \"$1\" \"$0.got\"\n");
        fs::permissions(editor, fs::perms::owner_all);
        const Driver driver = open({{"openIn", pathText(editor)},
                                    {"timeline", "reaper"},
                                    {"reaper", pathText(scratch_ / "absent")}});
        driver.select(driver.sortedNames().front());
        driver.press(Qt::Key_P, Qt::ShiftModifier);
        QTRY_VERIFY(fs::exists(scratch_ / "editor.got"));
        QCOMPARE(fs::read_symlink(scratch_ / "editor.got"),
                 scratch_ / "sounds/GUNPis_Shots_TN_DORY.wav");
        driver.press(Qt::Key_P);
        QVERIFY2(driver.label("failure").contains("no such program"),
                 qPrintable(driver.label("failure")));
    }
};

const Suite suite = suiteOf<DeliveryTest, QApplication>();

} // namespace delivery_test

#include "DeliveryTest.moc"
