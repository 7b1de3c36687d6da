"""On paper a quiz's choices are lettered, and their explanations go to the back."""

from string import ascii_lowercase

from bs4 import BeautifulSoup, Tag

CHOICE = "details:is(.right, .wrong)"
ANCHOR = "quiz-answers"
TITLE = "Answers to the quizzes"


def take_answers(article: Tag) -> str:
    """Leave only the choices in a page's quiz, and return its part of the answers."""
    anchor, answers = f"{ANCHOR}--{article['id']}", []
    questions = _questions(article)
    for number, choices in enumerate(questions, 1):
        answers.append(f'<p class="question"><b>Question {number}</b></p>')
        for letter, choice in zip(ascii_lowercase, choices, strict=False):
            words = choice.select("summary")[0].extract().decode_contents()
            answers.append(_lettered(letter, choice.decode_contents()))
            choice.insert_before(_parse(_lettered(letter, f"<p>{words}</p>")))
    if not questions:
        return ""
    where = f'<a href="#{anchor}">page <span class="number"></span></a>'
    questions[-1][-1].insert_after(_parse(f"<p>The answers are on {where}.</p>"))
    for choice in article.select(CHOICE):
        choice.extract()
    title = article.select("h1")[0].decode_contents()
    return f'<section><h2 id="{anchor}">{title}</h2>{"".join(answers)}</section>'


def _questions(article: Tag) -> list[list[Tag]]:
    """Choices that follow one another belong to one question."""
    questions: list[list[Tag]] = []
    for choice in article.select(CHOICE):
        if not choice.css.match(f"{CHOICE} + *"):
            questions.append([])
        questions[-1].append(choice)
    return questions


def _lettered(letter: str, html: str) -> str:
    return f'<div class="choice"><span>({letter})</span><div>{html}</div></div>'


def _parse(html: str) -> BeautifulSoup:
    return BeautifulSoup(html, "html.parser")
