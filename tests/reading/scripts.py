"""Small SMT-LIB scripts that vary the syntax and need almost no reasoning.

Each constant is pinned to a value, so an answer depends on how the text is read and on little else.
"""

import random

# Each entry lists the spellings of one name.
NAMES = [
    ["a", "|a|"],
    ["b", "|b|"],
    ["A"],
    ["x!1", "|x!1|"],
    ["-x"],
    ["<=>"],
    ["|a b|"],
    ["|1|"],
    ["|;|"],
    ['|"|'],
    ["|(|"],
    ["|two\nlines|"],
]
# The logic, its sort of numbers, and whether it has datatypes.
LOGICS = [
    (None, "Int", True),
    ("ALL", "Int", True),
    ("ALL", "Real", True),
    ("UFLIA", "Int", False),
    ("UFLRA", "Real", False),
    ("AUFLIRA", "Real", False),
    ("UFDTLIA", "Int", True),
    ("UFDTLRA", "Real", True),
]
EITHER = [
    "(declare-datatype E (par (T) ((none) (l (lv T)) (r (rv T)))))",
    "(declare-datatypes ((E 1)) ((par (T) ((none) (l (lv T)) (r (rv T))))))",
]
# Each makes any script an error.
FAULTS = [
    "(declare-datatype Loop ((again (next Loop))))",
    "(declare-datatypes ((P 0) (Q 0)) (((p (pq Q))) ((q (qp P)))))",
    "(push 1) (declare-const gone Bool) (pop 1) (assert gone)",
    "(declare-const twice Bool) (declare-const twice Bool)",
    "(assert (let ((v true) (w v)) w))",
    "(assert (and (let ((v true)) v) v))",
    "(define-fun own ((v Bool)) Bool (own v))",
    "(assert (! true :named n)) (assert (! true :named n))",
    "(pop 9)",
]
BLANKS = [" "] * 12 + ["\t", "\n", "  \n ", ' ; a comment ) with | and "\n', ";(assert false)\n"]


class Script:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.logic, self.number, self.has_datatypes = self.random.choice(LOGICS)
        self.is_for_z3 = self.random.random() < 0.2
        self.fault = self.random.choice(FAULTS) if self.random.random() < 0.1 else None
        if self.fault and "datatype" in self.fault:
            self.logic = "ALL"
        self.labels = 0
        # For each open scope, the names in it with their argument sorts and their sort.
        self.scopes = [{}]
        self.text = self.write()

    def form(self, *items):
        return "(" + "".join(item + self.random.choice(BLANKS) for item in items[:-1]) + items[-1] + ")"

    def spell(self, name):
        return self.random.choice(NAMES[name])

    def sort(self):
        return self.random.choice(["Bool", self.number])

    def literal(self, sort):
        if sort == "Bool":
            return self.random.choice(["true", "false"])
        spellings = ["0", "1", "2", "3", "7"]
        if sort == "Real":
            decimals = ["0.5", "1.0", "2.50", "0.125"]
            spellings = decimals + spellings if "LRA" in (self.logic or "") else decimals
        size = self.random.choice(spellings)
        return self.random.choice([size, size, "-" + size if self.is_for_z3 else f"(- {size})"])

    def term(self, sort, names, depth):
        known = [name for name, (domain, of) in names.items() if of == sort and (depth > 0 or not domain)]
        if known and self.random.random() < (0.3 if depth else 0.8):
            name = self.random.choice(known)
            arguments = [self.term(of, names, depth - 1) for of in names[name][0]]
            return self.form(self.spell(name), *arguments) if arguments else self.spell(name)
        if depth == 0:
            return self.literal(sort)
        ways = [self.let, self.let, self.choice, self.annotated]
        ways += [self.formula if sort == "Bool" else self.sum] * 5 + [self.match] * self.has_datatypes
        return self.random.choice(ways)(sort, names, depth - 1)

    def several(self, sort, names, depth, least=2):
        return [self.term(sort, names, depth) for _ in range(self.random.randint(least, 3))]

    def let(self, sort, names, depth):
        bound = {name: self.sort() for name in self.random.sample(range(4), self.random.randint(1, 3))}
        bindings = [self.form(self.spell(name), self.term(of, names, depth)) for name, of in bound.items()]
        inner = names | {name: ([], of) for name, of in bound.items()}
        return self.form("let", self.form(*bindings), self.term(sort, inner, depth))

    def choice(self, sort, names, depth):
        return self.form("ite", *(self.term(of, names, depth) for of in ("Bool", sort, sort)))

    def annotated(self, sort, names, depth):
        return self.form("!", self.term(sort, names, depth), ":comment", "|a ) remark|")

    def formula(self, sort, names, depth):
        connectives = ["and", "or", "=>", "xor", "=", "distinct", *["implies"] * self.is_for_z3]
        if self.random.random() < 0.4:
            return self.form(self.random.choice(connectives), *self.several(sort, names, depth))
        if self.is_for_z3 and self.random.random() < 0.3:
            head = self.random.choice(["iff", "(_ at-most 1)", "(_ at-least 2)", "(_ pbeq 2 2 1)"])
            return self.form(head, self.term(sort, names, depth), self.term(sort, names, depth))
        relation = self.random.choice(["<", "<=", ">", ">=", "=", "distinct"])
        return self.form(relation, *self.several(self.number, names, depth))

    def sum(self, sort, names, depth):
        if self.random.random() < 0.6:
            operator = self.random.choice("+-")
            return self.form(operator, *self.several(sort, names, depth, 1 if operator == "-" else 2))
        operators = ["*", "/"] if sort == "Real" else ["*", "div", "mod", *["rem"] * self.is_for_z3]
        constant = self.random.choice(["2.0", "(- 4.0)"] if sort == "Real" else ["2", "(- 3)"])
        return self.form(self.random.choice(operators), self.term(sort, names, depth), constant)

    def match(self, sort, names, depth):
        inside = self.sort()
        side, value = self.random.choice("lr"), self.term(inside, names, depth)
        built = self.form(f"(as {side} (E {inside}))", value)
        subject = self.random.choice([built, built, f"(as none (E {inside}))"])
        name = self.random.randrange(4)
        inner = names | {name: ([], inside)}
        cases = [self.form("none", self.term(sort, names, depth))]
        cases += [self.form(self.form(it, NAMES[name][0]), self.term(sort, inner, depth)) for it in "lr"]
        self.random.shuffle(cases)
        if self.random.random() < 0.3:
            cases[-1] = self.form("other", self.term(sort, names, depth))
        return self.form("match", subject, self.form(*cases))

    def names(self):
        return {name: typing for scope in self.scopes for name, typing in scope.items()}

    def declaration(self):
        names, sort = self.names(), self.sort()
        free = [name for name in range(len(NAMES)) if name not in names]
        if not free:
            return []
        name, kind = self.random.choice(free), self.random.randrange(4)
        parameters = {it: self.sort() for it in self.random.sample(range(4), 2 * (kind == 3))}
        value = self.term(sort, names | {it: ([], of) for it, of in parameters.items()}, 2)
        self.scopes[-1][name] = (list(parameters.values()), sort)
        pinned = self.form("assert", self.form("=", self.spell(name), value))
        if kind == 0:
            return [self.form("declare-const", self.spell(name), sort), pinned]
        if kind == 1:
            return [self.form("declare-fun", self.spell(name), "()", sort), pinned]
        sorted_ = " ".join(self.form(self.spell(it), of) for it, of in parameters.items())
        return [self.form("define-fun", self.spell(name), f"({sorted_})", sort, value)]

    def check(self):
        names = self.names()
        goal = self.term("Bool", names, 3)
        if self.random.random() < 0.15:
            name, sort = self.random.randrange(4), self.sort()
            inner = names | {name: ([], sort)}
            body = self.form(
                "and", f"(= {self.spell(name)} {self.literal(sort)})", self.term("Bool", inner, 2)
            )
            goal = self.form("exists", f"(({self.spell(name)} {sort}))", body)
        elif self.logic == "UFDTLRA" and self.random.random() < 0.3:
            # A field of another constructor may be any value of its sort, which the numeral decides.
            goal = self.form("=", "(rv (l 1))", self.literal("Real"))
        self.labels += 1
        named = self.form("!", goal, ":named", f"goal{self.labels}")
        return ["(push 1)", self.form("assert", self.random.choice([goal, named])), "(check-sat)", "(pop 1)"]

    def scope(self):
        if len(self.scopes) > 1 and self.random.random() < 0.6:
            count = self.random.randint(1, len(self.scopes) - 1)
            del self.scopes[-count:]
            return [f"(pop {count})"]
        count = self.random.randint(0, 2)
        self.scopes += [{} for _ in range(count)]
        return [f"(push {count})"]

    def aside(self):
        return [
            self.random.choice(['(set-info :source "a "" ) ; |")', "(set-info :source |a\n(check-sat)|)"])
        ]

    def write(self):
        commands = [f"(set-logic {self.logic})"] if self.logic else []
        commands += [self.random.choice(EITHER)] * self.has_datatypes
        steps = [self.declaration] * 4 + [self.check] * 3 + [self.scope] * 2 + [self.aside]
        for step in [*self.random.choices(steps, k=10), self.check]:
            commands += step()
        text = "\n".join([*commands, self.fault or ""]) + "\n"
        return text.replace("\n", self.random.choice(["\n", "\n", "\r\n"]))
