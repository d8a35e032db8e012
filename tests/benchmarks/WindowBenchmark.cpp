// The window on the million sounds that SearchBenchmark has left in the folder it is given: how
// soon it answers, and how long its event loop stalls while a scan runs.

#include "tests/benchmarks/Measuring.h"
#include "tests/ui/Driver.h"

#include <QScrollBar>
#include <QTimer>

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::morphology;
using namespace sonomorph::ui;
using namespace sonomorph::testing;
namespace fs = std::filesystem;

namespace {

/// Lets the window work for a while, as between a user's moves.
void idle(int milliseconds) {
    QEventLoop loop;
    QTimer::singleShot(milliseconds, &loop, &QEventLoop::quit);
    loop.exec();
}

void awaitAnswer(Search& search) {
    QEventLoop loop;
    QObject::connect(&search, &Search::answered, &loop, &QEventLoop::quit);
    loop.exec();
}

/// Does something every 100 ms for two seconds, and prints the longest gap in a 1 ms timer.
void printStall(const char* what, const std::function<void(int)>& act) {
    double last = secondsNow();
    double longest = 0;
    QTimer pulse;
    pulse.setTimerType(Qt::PreciseTimer);
    pulse.callOnTimeout(
        [&] { longest = std::max(longest, secondsNow() - std::exchange(last, secondsNow())); });
    pulse.start(1);
    for (int step = 0; step < 20; ++step) {
        act(step);
        idle(100);
    }
    std::printf("Longest stall during a scan, %-12s %6.0f ms\n", what, 1000 * longest);
}

void measureWindow(const fs::path& library) {
    if (!fs::exists(library)) {
        throw std::runtime_error("Run SearchBenchmark on the same folder first");
    }
    const double start = secondsNow();
    MainWindow window(library, {});
    window.resize(1280, 720);
    window.show();
    Search& search = window.session().search;
    awaitAnswer(search);
    std::printf("From opening the window to its first rows %6.0f ms\n",
                1000 * (secondsNow() - start));
    Driver::waitFor([&] { return window.isIdle(); }, "the window's work");
    std::printf(
        "From a click on an icon to its rows       %6.0f ms\n", medianMs(11, [&](size_t run) {
            search.edit([=](Query& query) { query.classes[Profile::Dynamic] = 1U << run % 5; });
            awaitAnswer(search);
        }));
    search.setQuery({});
    Records& records = window.session().records;
    Driver::waitFor([&] { return window.isIdle(); }, "the window's work");
    std::vector<double> editsMs;
    for (int edit = 0; edit < 11; ++edit) {
        const double before = secondsNow();
        records.apply("rating", {SetRating{SoundId{1}, 1 + edit % 5}});
        awaitAnswer(search);
        editsMs.push_back(1000 * (secondsNow() - before));
        Driver::waitFor([&] { return window.isIdle(); }, "the window's work");
    }
    std::ranges::sort(editsMs);
    std::printf("From a rating to the rows that show it    %6.0f ms\n", editsMs[5]);

    const ScratchFolder sounds;
    for (int copy = 0; copy < 10; ++copy) {
        fs::copy(sharedPath("sounds/esc10"), sounds / std::to_string(copy),
                 fs::copy_options::recursive);
    }
    window.session().scans.start({sounds.path()});
    idle(1000);
    ResultList& list = *window.findChild<ResultList*>("results");
    QLineEdit& box = *window.findChild<QLineEdit*>("searchBox");
    printStall("scrolling", [&](int step) { list.verticalScrollBar()->setValue(step * 49'999); });
    printStall("sorting", [&](int step) {
        search.edit([=](Query& query) {
            query.sortKey = step % 2 == 0 ? SortKey::Name : SortKey::Duration;
        });
    });
    printStall("typing", [&](int step) {
        box.setText(QString("sea waves").left(9 - std::abs(step % 19 - 9)));
    });
    printStall("select all", [&](int step) { step % 5 == 0 ? list.selectAll() : void(); });
    if (window.session().scans.isIdle()) {
        throw std::runtime_error("The scan ended too soon");
    }
    std::printf("Peak memory                               %6.0f MB\n", ownPeakMb());
    window.session().scans.cancel();
}

} // namespace

int main(int count, char** arguments) {
    const QApplication application(count, arguments);
    return runBenchmark(
        [=] { measureWindow(fs::path(count == 2 ? arguments[1] : ".") / "1000000.db"); });
}
