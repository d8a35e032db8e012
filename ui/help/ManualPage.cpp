#include "ui/help/ManualPage.h"

#include "ui/style/Theme.h"

#include <QAbstractTextDocumentLayout>
#include <QDesktopServices>
#include <QFile>
#include <QImageReader>
#include <QRegularExpression>
#include <QScrollBar>
#include <QTextBlock>
#include <QTextTable>

namespace sonomorph::ui {
namespace {

constexpr int pageMarginPx = 22;

/// A heading's anchor as code hosts such as GitHub derive it, so that links work there and here.
QString anchorOf(const QString& heading) {
    static const QRegularExpression dropped("[^\\w -]",
                                            QRegularExpression::UseUnicodePropertiesOption);
    return heading.toLower().remove(dropped).replace(' ', '-');
}

QString resourceOf(const QUrl& url) {
    return ':' + url.path();
}

} // namespace

ManualPage::ManualPage(QWidget* parent) : QTextBrowser(parent) {
    setObjectName("manualPage");
    setAccessibleName(tr("Page of the manual"));
    setFrameShape(NoFrame);
    setOpenLinks(false);
    connect(this, &QTextBrowser::anchorClicked, this, [this](const QUrl& link) {
        if (link.scheme() == "https") {
            QDesktopServices::openUrl(link);
        } else {
            showPage(page_.resolved(link));
        }
    });
}

bool ManualPage::showPage(const QUrl& page) {
    const std::pair before(page_, verticalScrollBar()->value());
    if (!load(page)) {
        return false;
    }
    if (!before.first.isEmpty()) {
        earlier_.push_back(before);
    }
    emit pageChanged(!earlier_.empty());
    return !page.hasFragment() || scrollToHeading(page.fragment());
}

void ManualPage::showContents() {
    showPage(QUrl("qrc:/docs/manual/README.md"));
}

void ManualPage::goBack() {
    if (!earlier_.empty()) {
        load(earlier_.back().first);
        verticalScrollBar()->setValue(earlier_.back().second);
        earlier_.pop_back();
        emit pageChanged(!earlier_.empty());
    }
}

void ManualPage::findNext(const QString& text) {
    if (!find(text)) {
        const QTextCursor first = document()->find(text);
        if (!first.isNull()) {
            setTextCursor(first);
        }
    }
}

/// Scales a picture smoothly to the width set by `fitPictures`; Qt's own scaling is coarse.
QVariant ManualPage::loadResource(int /*type*/, const QUrl& name) {
    const QImage picture(resourceOf(page_.resolved(name)));
    const int widthPx = qRound(name.fragment().toInt() * devicePixelRatioF());
    return widthPx > 0 ? picture.scaledToWidth(widthPx, Qt::SmoothTransformation) : picture;
}

void ManualPage::resizeEvent(QResizeEvent* event) {
    QTextBrowser::resizeEvent(event);
    fitPictures();
}

bool ManualPage::load(const QUrl& page) {
    QFile file(resourceOf(page));
    if (!page.path().endsWith(".md") || !file.open(QFile::ReadOnly)) {
        return false;
    }
    page_ = page;
    clear();
    setMarkdown(QString::fromUtf8(file.readAll()));
    typeset();
    fitPictures();
    // Forces a full layout, since scrolling needs the page's height.
    document()->documentLayout()->documentSize();
    verticalScrollBar()->setValue(0);
    return true;
}

void ManualPage::typeset() {
    document()->setDocumentMargin(pageMarginPx);
    QTextCursor cursor(document());
    cursor.beginEditBlock();
    for (QTextBlock block = document()->begin(); block.isValid(); block = block.next()) {
        QTextCursor at(block);
        QTextBlockFormat format = block.blockFormat();
        if (format.headingLevel() > 0) {
            format.setTopMargin(block.position() == 0 ? 0 : 22);
            format.setBottomMargin(8);
            at.setBlockFormat(format);
        }
    }
    for (QTextFrame* frame : document()->rootFrame()->childFrames()) {
        if (auto* table = qobject_cast<QTextTable*>(frame)) {
            QTextTableFormat format = table->format();
            format.setBorderCollapse(true);
            format.setBorder(1);
            format.setBorderBrush(colours().hover);
            format.setCellPadding(5);
            format.setBottomMargin(8);
            table->setFormat(format);
        }
    }
    cursor.endEditBlock();
}

void ManualPage::fitPictures() {
    constexpr int stepPx = 40; // widths are quantised, since each keeps a scaled copy in memory
    const int roomPx = std::max((width() - 3 * pageMarginPx) / stepPx, 1) * stepPx;
    for (QTextCursor picture = document()->find(QString(QChar::ObjectReplacementCharacter));
         !picture.isNull();
         picture = document()->find(QString(QChar::ObjectReplacementCharacter), picture)) {
        QTextImageFormat format = picture.charFormat().toImageFormat();
        QUrl name(format.name());
        const QSize own = QImageReader(resourceOf(page_.resolved(name))).size();
        const int widthPx = std::min(own.width(), roomPx);
        if (own.isValid() && qRound(format.width()) != widthPx) {
            name.setFragment(QString::number(widthPx));
            format.setName(name.toString());
            format.setWidth(widthPx);
            format.setHeight(static_cast<double>(widthPx) * own.height() / own.width());
            picture.setCharFormat(format);
        }
    }
}

bool ManualPage::scrollToHeading(const QString& anchor) {
    for (QTextBlock block = document()->begin(); block.isValid(); block = block.next()) {
        if (block.blockFormat().headingLevel() > 0 && anchorOf(block.text()) == anchor) {
            verticalScrollBar()->setValue(
                qRound(document()->documentLayout()->blockBoundingRect(block).top()) - 8);
            return true;
        }
    }
    return false;
}

} // namespace sonomorph::ui
