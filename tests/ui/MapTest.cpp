#include "tests/support/Suite.h"
#include "tests/ui/WindowFixture.h"
#include "ui/map/MapView.h"

namespace map_test {

using namespace sonomorph;
using namespace sonomorph::db;
using namespace sonomorph::similarity;
using namespace sonomorph::ui;
using namespace sonomorph::testing;

/// The map of the results.
class MapTest : public QObject, WindowFixture {
    Q_OBJECT

private slots:
    void init() { renew(); }

    void theMapZoomsAndTakesArrowKeys() {
        Driver driver = open();
        driver.press(Qt::Key_2, Qt::ControlModifier);
        auto& map = driver.find<MapView>("map");
        const auto heardAt = [&] {
            return map.placeOf(static_cast<std::size_t>(
                driver.names().indexOf(driver.label("soundName").chopped(4))));
        };
        driver.press(Qt::Key_Right);
        const QPointF first = heardAt();
        driver.press(Qt::Key_Right);
        const QPointF second = heardAt();
        QVERIFY(second.x() > first.x());
        driver.turnWheel(map, first.toPoint(), 5);
        QVERIFY((heardAt() - first - 4 * (second - first)).manhattanLength() < 6);
    }

    void theMapIsHoveredClickedAndLassoed() {
        Driver driver = open();
        driver.click("showMap");
        auto& map = driver.find<MapView>("map");
        QCOMPARE(map.pointCount(), 6);
        const QPoint hiss =
            map.placeOf(static_cast<std::size_t>(driver.names().indexOf("hiss"))).toPoint();
        QTest::mouseMove(driver.window.windowHandle(), map.mapTo(&driver.window, hiss));
        QTRY_COMPARE(driver.label("soundName"), "hiss.wav");
        driver.stroke(map, {hiss});
        QCOMPARE(driver.find<QAbstractButton>("collectLassoed").text(), "Collect 1 sound…");

        const QRect all = map.rect().adjusted(2, 2, -2, -2);
        driver.stroke(map, {all.topLeft(), all.topRight(), all.bottomRight(), all.bottomLeft()});
        driver.click("collectLassoed");
        driver.answer("Everything");
        QCOMPARE(driver.window.session().maintenance.overview().collections.at(0),
                 (NameCount{"Everything", 6}));
    }

    void alikeSoundsLieTogetherOnTheMap() {
        constexpr std::size_t groups = 4;
        std::vector<Signature> signatures(1000);
        const Samples noise = whiteNoise(5, 6);
        for (std::size_t at = 0; at < signatures.size() * signatureSize; ++at) {
            const bool isOwnAxis = at % signatureSize % groups == at / signatureSize % groups;
            signatures[at / signatureSize][at % signatureSize] =
                static_cast<std::int8_t>(noise[at] + (isOwnAxis ? 20.0F : 0.0F));
        }
        const std::vector<MapPoint> points = layOutMap(signatures);
        for (std::size_t at = 0; at < points.size(); ++at) {
            const auto distanceTo = [&](const MapPoint& other) {
                return &other == &points[at]
                           ? 9
                           : std::hypot(other.x - points[at].x, other.y - points[at].y);
            };
            QCOMPARE((std::ranges::min_element(points, {}, distanceTo) - points.begin()) % groups,
                     at % groups);
        }
        const std::vector<MapPoint> copies = layOutMap(std::vector<Signature>(3));
        QVERIFY(std::ranges::all_of(copies,
                                    [](MapPoint point) { return point.x >= 0 && point.x <= 1; }));
    }
};

const Suite suite = suiteOf<MapTest, QApplication>();

} // namespace map_test

#include "MapTest.moc"
