# yaml-language-server: $schema=schema/quiz.schema.json
title: My first quiz
bank: [problems, tables]   # searched before the bundled bank; `grader list` shows that one
questions:
  - {problem: tank-drain, as: number, points: 2}
  - hd201-02               # multiple choice unless told otherwise
