#include "ui/style/Theme.h"

#include <QApplication>
#include <QPalette>

namespace sonomorph::ui {
namespace {

morphology::PerProfile<QColor>
profileColours(const std::array<QRgb, morphology::profileCount>& values) {
    morphology::PerProfile<QColor> result;
    std::ranges::copy(values, result.values.begin());
    return result;
}

QPalette paletteOf(const Colours& colours) {
    QPalette palette(colours.control, colours.panel);
    for (const QPalette::ColorRole role :
         {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::HighlightedText}) {
        palette.setColor(role, colours.text);
        palette.setColor(QPalette::Disabled, role, colours.wave);
    }
    palette.setColor(QPalette::Base, colours.canvas);
    palette.setColor(QPalette::AlternateBase, colours.panel);
    palette.setColor(QPalette::Highlight, colours.selection);
    palette.setColor(QPalette::Link, colours.accent);
    palette.setColor(QPalette::PlaceholderText, colours.faint);
    return palette;
}

constexpr const char* styleSheet = R"(
QToolTip { background: @control; color: @text; border: 1px solid @hover; padding: 4px; }
QLabel[role="faint"] { color: @faint; }
QLabel[role="warning"] { color: @warning; }
QLabel[role="name"] { font-weight: bold; }
QLabel[role="title"] { font-size: 18pt; }
QLabel[role="heading"], QToolButton[role="heading"] {
    color: @faint; font-size: 7.5pt; font-weight: bold; }
QLineEdit, QComboBox, QAbstractSpinBox { background: @control; border: 1px solid transparent;
    border-radius: 5px; padding: 4px 6px; selection-background-color: @accent;
    selection-color: @canvas; }
QComboBox::drop-down { border: none; width: 20px; }
QComboBox::down-arrow { image: url(:/icons/actions/open.svg); width: 12px; height: 12px; }
QCheckBox::indicator:unchecked { background: @control; border: 1px solid @faint; border-radius: 2px; }
QToolButton, QPushButton { border: 1px solid transparent; border-radius: 5px; padding: 3px 5px; }
QToolButton[role="heading"] { padding: 1px 0; }
QToolButton::menu-indicator { image: none; }
QPushButton { background: @control; padding: 6px 14px; }
QToolButton:hover, QPushButton:hover, QToolButton:checked { background: @hover; }
QToolButton[role="heading"]:checked { background: none; }
QToolButton[role="record"] { background: @control; padding: 3px 8px; }
QToolButton[role="record"]:hover { background: @hover; }
QToolButton[role="record"]:checked { border-color: @warning; color: @warning; }
QToolButton[role="chip"] { background: @control; padding: 2px 5px; }
QToolButton[role="chip"]:hover { background: @hover; }
QToolButton[role="offer"] { border: 1px dashed @faint; color: @faint; padding: 2px 5px; }
QToolButton[role="altering"]:checked, QAbstractSpinBox[role="altering"] {
    background: @warning; color: @canvas; }
QPushButton[role="field"] { text-align: left; padding: 4px 8px; }
QPushButton:disabled { color: @wave; }
QTextBrowser { selection-background-color: @accent; selection-color: @canvas; }
QPushButton[role="primary"] { background: @accent; color: @canvas; }
QLineEdit:focus, QComboBox:focus, QAbstractSpinBox:focus, QToolButton:focus,
QPushButton:focus, QSlider:focus { border: 1px solid @accent; }
QPushButton[role="primary"]:focus { border-color: @text; }
QSlider { border: 1px solid transparent; border-radius: 5px; min-height: 16px; }
QSlider::groove:horizontal { height: 4px; border-radius: 2px; background: @hover; }
QSlider::sub-page:horizontal { border-radius: 2px; background: @accent; }
QSlider::handle:horizontal { width: 12px; margin: -4px 0; border-radius: 6px; background: @text; }
QProgressBar { background: @hover; border: none; border-radius: 3px; max-height: 6px; }
QProgressBar::chunk { background: @accent; border-radius: 3px; }
QTabWidget::pane, QScrollArea, QTableView, QTreeView { border: none; }
QTabBar::tab { color: @faint; padding: 7px 0 5px; margin: 0 5px 0 11px;
    border-bottom: 2px solid transparent; }
QTabBar::tab:selected { color: @text; border-color: @faint; }
QTabBar::tab:selected:focus { border-color: @accent; }
QTreeView { background: @panel; outline: none; }
QTreeView::item { padding: 3px 0; }
QTreeView::item:focus { border-bottom: 1px solid @accent; }
QTreeView::item:selected, QTreeView::branch:selected { background: @selection; color: @text; }
QTreeView::branch:selected:has-children:closed { image: url(:/icons/actions/forward.svg); }
QTreeView::branch:selected:has-children:open { image: url(:/icons/actions/open.svg); }
QHeaderView, QHeaderView::section { background: @canvas; color: @faint; border: none; }
QHeaderView::section { padding: 5px 6px; }
QScrollBar { background: transparent; }
QScrollBar:vertical { width: 10px; }
QScrollBar:horizontal { height: 10px; }
QScrollBar::handle { background: @hover; border-radius: 3px; margin: 2px; }
QScrollBar::handle:vertical { min-height: 28px; }
QScrollBar::handle:horizontal { min-width: 28px; }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page { background: none; }
QSplitter::handle { background: @control; }
QListView[role="popup"] { background: @panel; border: 1px solid @hover; }
QMenuBar { background: @panel; }
QMenuBar::item { padding: 5px 7px; border-radius: 4px; }
QMenu { background: @panel; border: 1px solid @hover; padding: 4px; }
QMenu::item:selected, QMenuBar::item:selected { background: @hover; }
QMenu::separator { height: 1px; margin: 4px 2px; background: @hover; }
QMenu::item:disabled { color: @wave; }
QStatusBar { border-top: 1px solid @control; color: @faint; }
QStatusBar::item { border: none; }
QWidget[role="top"] { border-bottom: 1px solid @control; }
QWidget[role="canvas"] { background: @canvas; }
)";

} // namespace

const Colours& coloursOf(Theme theme) {
    static const Colours dark{
        .canvas = 0x15171c,
        .panel = 0x1e2128,
        .control = 0x2a2e38,
        .hover = 0x3a404e,
        .selection = 0x2c3546,
        .text = 0xe8eaf0,
        .faint = 0x9aa1b2,
        .wave = 0x747e99,
        .accent = 0x7fd8a4,
        .warning = 0xff8a80,
        .profile = profileColours({0xf5a742, 0x4fc3f7, 0xb68cf5, 0x7fd8a4, 0xead66b, 0xf58fb4,
                                   0x9fb4d8, 0x5fd6d0, 0xf7937a, 0xb5d66b, 0x8fa2ff, 0xf5a742,
                                   0x4fc3f7, 0xd7dbe6, 0xd9a982, 0xff7a7a})};
    static const Colours light{
        .canvas = 0xffffff,
        .panel = 0xf1f2f5,
        .control = 0xe1e4ea,
        .hover = 0xcbd0da,
        .selection = 0xd9e5f7,
        .text = 0x1b1e25,
        .faint = 0x565d6d,
        .wave = 0x8690a8,
        .accent = 0x177a48,
        .warning = 0xb3261e,
        .profile = profileColours({0xb45f00, 0x0672ad, 0x7542cc, 0x177a48, 0x857000, 0xbb3069,
                                   0x4a6490, 0x087a76, 0xbd4526, 0x587a0c, 0x4156cf, 0xb45f00,
                                   0x0672ad, 0x3c4354, 0x8a5526, 0xc62f3a})};
    return theme == Theme::Dark ? dark : light;
}

void applyTheme(Theme theme) {
    const Colours& chosen = coloursOf(theme);
    QString sheet = styleSheet;
    for (const auto& [name, colour] :
         {std::pair{"@canvas", chosen.canvas}, std::pair{"@panel", chosen.panel},
          std::pair{"@control", chosen.control}, std::pair{"@hover", chosen.hover},
          std::pair{"@selection", chosen.selection}, std::pair{"@text", chosen.text},
          std::pair{"@faint", chosen.faint}, std::pair{"@wave", chosen.wave},
          std::pair{"@accent", chosen.accent}, std::pair{"@warning", chosen.warning}}) {
        sheet.replace(name, colour.name());
    }
    if (qApp->styleSheet() == sheet) {
        return;
    }
    if (qApp->styleSheet().isEmpty()) {
        QApplication::setStyle("Fusion");
    }
    QApplication::setPalette(paletteOf(chosen));
    qApp->setStyleSheet(sheet);
}

Theme currentTheme() {
    return QApplication::palette().base().color().lightness() < 128 ? Theme::Dark : Theme::Light;
}

const Colours& colours() {
    return coloursOf(currentTheme());
}

QColor translucent(QColor colour, float opacity) {
    colour.setAlphaF(opacity);
    return colour;
}

} // namespace sonomorph::ui
