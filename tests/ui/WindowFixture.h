#pragma once

#include "tests/support/SoundServer.h"
#include "tests/ui/Driver.h"

#include <QTreeWidget>

namespace sonomorph::testing {

inline Samples riser(double fromHz) {
    return faded(glide(fromHz, 3 * fromHz, 1.5), -30, 0);
}

inline Samples fall(double fromHz) {
    return faded(glide(fromHz, fromHz / 3, 1.5), 0, -30);
}

inline void writeSounds(const std::filesystem::path& folder) {
    writeSound(folder / "tones/riser low.wav", riser(200));
    writeSound(folder / "tones/riser high.wav", riser(300));
    writeSound(folder / "tones/fall low.wav", fall(900));
    writeSound(folder / "tones/fall high.wav", fall(1400));
    writeSound(folder / "noises/hiss.wav", whiteNoise(6));
    writeSound(folder / "noises/<b>hit & run.wav", hit());
}

inline void clickEntry(const Driver& driver, QTreeWidget& tree, const QString& text,
                       int column = 0) {
    const QList<QTreeWidgetItem*> items =
        tree.findItems(text, Qt::MatchRecursive | Qt::MatchExactly, column);
    QVERIFY2(!items.isEmpty(), qPrintable(text));
    QTest::mouseClick(tree.viewport(), Qt::LeftButton, {},
                      tree.visualItemRect(items.front()).center());
    driver.settle();
}

/// Six scanned sounds, on a machine with no sound device.
class WindowFixture {
protected:
    WindowFixture() {
        SoundServer::hideOthers(common_ / "no-server");
        qputenv("XDG_CONFIG_HOME", (common_ / "config").c_str());
        writeSounds(common_ / "sounds");
        Result<db::Library> library = db::Library::open(common_ / "library.db");
        if (!db::scan(*library, {.folders = {common_ / "sounds"}})) {
            throw std::runtime_error("The common sounds cannot be scanned");
        }
    }

    void renew() { own_ = std::make_unique<ScratchFolder>(); }

    /// A library of its own for each test, on the common sounds.
    Driver open(const QVariantMap& settings = {}) {
        if (!std::filesystem::exists(*own_ / "library.db")) {
            std::filesystem::copy_file(common_ / "library.db", *own_ / "library.db");
        }
        return {*own_ / "library.db", {}, settings};
    }

    // NOLINTBEGIN(readability-identifier-naming): they read as each test's own members.
    ScratchFolder common_;
    std::unique_ptr<ScratchFolder> own_;
    // NOLINTEND(readability-identifier-naming)
};

} // namespace sonomorph::testing
