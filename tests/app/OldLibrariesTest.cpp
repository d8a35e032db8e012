#include "core/models/inference/SystemRuntime.h"
#include "tests/app/RunCli.h"
#include "tests/support/Suite.h"

#include <QTest>

namespace old_libraries_test {

using namespace sonomorph;
using namespace sonomorph::testing;

/// What the program says where a library that it loads has a version that it cannot use.
class OldLibrariesTest : public QObject {
    Q_OBJECT

    ScratchFolder scratch_;
    Cli cli_{scratch_.path()};

    /// Runs the program with the stand-in in place of the libraries of these names.
    CliRun runWithOld(const std::vector<std::string>& names, const QStringList& words) const {
        const ScratchFolder libraries;
        for (const std::string& name : names) {
            std::filesystem::create_symlink(SONOMORPH_OLD_LIBRARY, libraries / name);
        }
        return cli_(words, {"env", QString("LD_LIBRARY_PATH=") + libraries.path().c_str()});
    }

private slots:
    void anotherFfmpegIsNamedAndNotUsed() {
        using namespace std::string_literals;
        writeFile(scratch_ / "a.m4a", "\0\0\0\x10"s + "ftypM4A " + std::string(4000, '\0'));
        std::vector<std::string> names;
        for (int major = 59; major < 99; ++major) {
            names.push_back("libavformat.so." + std::to_string(major));
        }
        const CliRun run = runWithOld(names, {"describe", "a.m4a"});
        QCOMPARE(run.exitCode, 1);
        QVERIFY2(run.errors.contains("needs FFmpeg's libavformat") &&
                     run.errors.contains("cannot use version 58.76"),
                 run.errors);
    }

    void anOldOnnxRuntimeIsPassedOver() {
        std::vector<std::string> names{"libonnxruntime.so.1", "libonnxruntime.so"};
        for (std::uint32_t minor = inference::ortApiVersion; minor < 100; ++minor) {
            names.push_back("libonnxruntime.so.1." + std::to_string(minor));
        }
        const CliRun run = runWithOld(names, {"model", "install", "--offline"});
        QCOMPARE(run.exitCode, 2);
        QVERIFY2(run.errors.contains("libonnxruntime") && run.errors.contains(".whl"), run.errors);
    }

    void anOldCurlFetchesNothing() {
        const CliRun run =
            runWithOld({"libcurl.so.4"}, {"model", "install", "--mirror", "unreachable:"});
        QCOMPARE(run.exitCode, 2);
        QVERIFY2(run.errors.contains("libcurl is older than 7.85"), run.errors);
    }
};

const Suite suite = suiteOf<OldLibrariesTest, QCoreApplication>();

} // namespace old_libraries_test

#include "OldLibrariesTest.moc"
