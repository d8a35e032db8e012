#include "core/base/system/Console.h"
#include "core/base/text/Printable.h"
#include "ui/window/WindowHost.h"

#include <QApplication>
#include <QFile>
#include <QLibraryInfo>
#include <QLoggingCategory>
#include <QSettings>
#include <QStandardPaths>
#include <QTranslator>

#include <clocale>
#include <iostream>

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::system;
using namespace sonomorph::ui;

#include "core/base/system/Files.h"
#include "core/base/system/Paths.h"

namespace {

constexpr int wrongCall = 2;
constexpr std::string_view usage = R"(Usage: sonomorph [--library FILE] [FOLDER...] [SOUND...]

Opens the window, adds the folders to the library, and finds what is like the sounds.

  --library FILE  the library to use; by default the one in your data folder
  --version       print the version

Example: sonomorph ~/Sounds
)";

struct Call {
    std::filesystem::path library;
    std::vector<std::filesystem::path> paths;
    std::string_view reply; ///< to print in place of opening the window
};

/// Parses the raw bytes, so that non-UTF-8 paths survive. Runs before Qt needs a display.
Result<Call> parse(std::span<const std::string> arguments) {
    constexpr std::string_view joined = "--library=";
    Call call;
    bool takesOptions = true;
    for (std::size_t at = 0; at < arguments.size(); ++at) {
        const std::string& argument = arguments[at];
        std::error_code error;
        if (!takesOptions || !argument.starts_with('-')) {
            if (!std::filesystem::exists(argument, error)) {
                return Failure{"there is no folder or file \"" + argument + "\""};
            }
            call.paths.push_back(absolutePath(argument));
        } else if (argument == "--") {
            takesOptions = false;
        } else if (argument == "--help" || argument == "-h") {
            return Call{.reply = usage};
        } else if (argument == "--version") {
            return Call{.reply = "sonomorph " SONOMORPH_VERSION "\n"};
        } else if (argument == "--library" && at + 1 < arguments.size()) {
            call.library = arguments[++at];
        } else if (argument.starts_with(joined)) {
            call.library = argument.substr(joined.size());
        } else {
            return Failure{argument == "--library" ? "--library needs a file"
                                                   : "there is no option " + argument};
        }
    }
    call.library = absolutePath(call.library.empty() ? Library::defaultFile() : call.library);
    return call;
}

/// Qt's own, and sonomorph_LANGUAGE.qm from a "translations" folder among the data folders.
void installTranslations() {
    const QString own = QStandardPaths::locate(QStandardPaths::AppDataLocation, "translations",
                                               QStandardPaths::LocateDirectory);
    for (const auto& [name, folder] :
         {std::pair{"qtbase", QLibraryInfo::path(QLibraryInfo::TranslationsPath)},
          std::pair{"sonomorph", own}}) {
        auto* translator = new QTranslator(qApp);
        if (!folder.isEmpty() && translator->load(QLocale(), name, "_", folder)) {
            QApplication::installTranslator(translator);
        }
    }
}

int showWindow(const Call& call, char* program) {
    // Silences newer Qt versions' log messages about video decoders, which we do not use.
    QLoggingCategory::setFilterRules("qt.multimedia.ffmpeg*.info=false");
    int count = 1;
    const QApplication application(count, &program);
    // QApplication adopts the user's locale, but numbers in files must keep the decimal point.
    std::setlocale(LC_NUMERIC, "C");
    QApplication::setApplicationName("sonomorph");
    QApplication::setApplicationVersion(SONOMORPH_VERSION);
    QApplication::setDesktopFileName("org.sonomorph.Sonomorph");
    installTranslations();

    QSettings stored(QFile(userSettingsFolder() / "sonomorph" / "window.conf").fileName(),
                     QSettings::IniFormat);
    QVariantMap settings;
    for (const QString& key : stored.allKeys()) {
        settings[key] = stored.value(key);
    }
    const WindowHost host(call.library, call.paths, settings);
    const auto store = [&] {
        for (const auto& [key, value] : host.settings().toStdMap()) {
            stored.setValue(key, value);
        }
    };
    QObject::connect(&host, &WindowHost::settingsChanged, &stored, store);
    const int status = QApplication::exec();
    store();
    stored.sync();
    return status;
}

} // namespace

int main(int count, char** arguments) try {
    const Result<Call> call = parse(beginProgram(count, arguments));
    if (!call) {
        std::cerr << "sonomorph: " << text::printable(call.failure().reason)
                  << "; see sonomorph --help\n";
        return wrongCall;
    }
    if (!call->reply.empty()) {
        std::cout << call->reply;
        return 0;
    }
    if (!hasDisplay()) {
        std::cerr << "sonomorph: there is no display; sonomorph-cli works without one\n";
        return wrongCall;
    }
    return showWindow(*call, arguments[0]);
} catch (const std::exception& error) {
    std::cerr << "sonomorph: " << text::printable(error.what()) << '\n';
    return wrongCall;
}
