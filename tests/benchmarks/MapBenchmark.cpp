// How long the map takes to place 100,000 sounds, and to answer the mouse.

#include "core/analysis/learning/Random.h"
#include "core/signal/dsp/Statistics.h"
#include "ui/map/MapView.h"

#include <QApplication>
#include <QElapsedTimer>
#include <QWheelEvent>

#include <cstdio>

using namespace sonomorph;
using namespace sonomorph::dsp;
using namespace sonomorph::learning;
using namespace sonomorph::morphology;
using namespace sonomorph::similarity;
using namespace sonomorph::ui;

namespace {

constexpr std::size_t soundCount = 100'000;
constexpr std::size_t groupCount = 200;

/// Groups of alike sounds: each of the later ones lies near one of the first.
std::vector<Signature> madeUpSignatures() {
    Random random(1);
    std::vector<Signature> signatures(soundCount);
    for (std::size_t index = 0; index < soundCount; ++index) {
        for (std::size_t at = 0; at < signatureSize; ++at) {
            signatures[index][at] = static_cast<std::int8_t>(signatures[index % groupCount][at] +
                                                             random.uniform(-40, 40));
        }
    }
    return signatures;
}

/// The time from each of forty events until the map is drawn again.
void printAnswerTimes(const char* title, MapView& map, const std::function<void(int)>& send) {
    std::vector<float> timesMs;
    for (int step = 0; step < 40; ++step) {
        QElapsedTimer timer;
        timer.start();
        send(step);
        map.repaint();
        timesMs.push_back(static_cast<float>(timer.nsecsElapsed()) / 1e6F);
    }
    std::printf("%-6s median %5.1f ms, longest %5.1f ms\n", title, quantile(timesMs, 0.5F),
                quantile(timesMs, 1));
}

} // namespace

int main(int count, char** arguments) {
    qputenv("QT_QPA_PLATFORM", "offscreen");
    const QApplication application(count, arguments);
    const std::vector<Signature> signatures = madeUpSignatures();
    QElapsedTimer timer;
    timer.start();
    std::vector<MapPoint> points = layOutMap(signatures);
    std::printf("Placing %zu sounds, in the background: %lld ms\n", soundCount, timer.elapsed());

    MapView map;
    map.resize(1280, 720);
    map.showPoints(std::move(points), Profile::Dynamic, {soundCount, ClassIndex{0}});
    map.show();
    QApplication::processEvents();
    const auto move = [&map](int step, Qt::MouseButtons buttons) {
        const QPointF place(600 + 3 * step, 360);
        QMouseEvent event(QEvent::MouseMove, place, place, Qt::NoButton, buttons, {});
        QApplication::sendEvent(&map, &event);
    };
    printAnswerTimes("hover", map, [&](int step) { move(step, Qt::NoButton); });
    printAnswerTimes("pan", map, [&](int step) { move(step, Qt::MiddleButton); });
    printAnswerTimes("zoom", map, [&map](int /*step*/) {
        QWheelEvent event({640, 360}, {}, {}, {0, 40}, {}, {}, Qt::NoScrollPhase, false);
        QApplication::sendEvent(&map, &event);
    });
}
