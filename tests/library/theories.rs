//! Each theory without text: a goal proved, and a model read.

use acx::{Answer, Datatype, Error, Field, Head, Operator, Shape, Solver, Sort, Term};

use crate::verified;

#[track_caller]
fn assert_valid(solver: &mut Solver, operator: Operator, arguments: &[Term]) {
    let goal = solver.build(operator, arguments).unwrap();
    let negated = solver.build(Operator::Not, &[goal]).unwrap();
    assert_eq!((solver.check_assuming(&[negated]), verified(solver)), (Ok(Answer::Unsat), "unsat".into()));
}

/// The value of `term` in a verified model of the atom.
#[track_caller]
fn value_where(solver: &mut Solver, term: Term, operator: Operator, arguments: &[Term]) -> Term {
    let atom = solver.build(operator, arguments).unwrap();
    assert_eq!((solver.check_assuming(&[atom]), verified(solver)), (Ok(Answer::Sat), "sat".into()));
    let mut model = solver.model().unwrap();
    solver.evaluate(&mut model, term).unwrap()
}

#[test]
fn comparisons_and_division() {
    let mut solver = Solver::new();
    let (n, three) = (solver.declare_constant("n", Sort::INT).unwrap(), solver.integer(3));
    let remainder = solver.build(Operator::Mod, &[n, three]).unwrap();
    assert_valid(&mut solver, Operator::Less, &[remainder, three]);
    let five = solver.integer(5);
    assert_eq!(value_where(&mut solver, remainder, Operator::Less, &[three, n, five]), solver.integer(1));
}

#[test]
fn faulty_datatypes_are_refused_whole() {
    let mut solver = Solver::new();
    let with_field = |name, field| Datatype::new("T").constructor("make", &[(name, field)]);
    for faulty in
        [Datatype::new("T"), with_field("f", Field::Datatype(0)), with_field("f", Field::Datatype(1))]
    {
        assert!(matches!(solver.declare_datatypes(&[faulty]), Err(Error::IllSorted(_))));
    }
    assert_eq!(
        solver.declare_datatypes(&[with_field("a|b", Field::Sort(Sort::INT))]),
        Err(Error::Name("a|b".into()))
    );
    let sorts = solver.declare_datatypes(&[with_field("f", Field::Sort(Sort::INT))]).unwrap();
    assert_eq!(solver.shape(sorts[0]), Ok(Shape::Datatype("T".into())));
}

#[test]
fn datatypes() {
    let mut solver = Solver::new();
    let tree = Datatype::new("Tree")
        .constructor("node", &[("label", Field::Sort(Sort::INT)), ("below", Field::Datatype(1))]);
    let fields = [("first", Field::Datatype(0)), ("rest", Field::Datatype(1))];
    let forest = Datatype::new("Forest").constructor("none", &[]).constructor("more", &fields);
    let forest = solver.declare_datatypes(&[tree, forest]).unwrap()[1];
    let (f, more) =
        (solver.declare_constant("f", forest).unwrap(), solver.constructors(forest).unwrap().remove(1));
    let [is_more, rest] = [more.tester, more.selectors[1]].map(|it| solver.apply(it, &[f]).unwrap());
    let differs = solver.build(Operator::Distinct, &[f, rest]).unwrap();
    assert_valid(&mut solver, Operator::Implies, &[is_more, differs]);
    let value = value_where(&mut solver, f, Operator::And, &[is_more]);
    assert_eq!(solver.head(value), Ok(Head::Function(more.function)));
}

#[test]
fn arrays() {
    let mut solver = Solver::new();
    let sort = solver.array_sort(Sort::INT, Sort::INT).unwrap();
    let (a, i) =
        (solver.declare_constant("a", sort).unwrap(), solver.declare_constant("i", Sort::INT).unwrap());
    let element = solver.build(Operator::Select, &[a, i]).unwrap();
    let same = solver.build(Operator::Store, &[a, i, element]).unwrap();
    assert_valid(&mut solver, Operator::Equal, &[a, same]);
    let seven = solver.integer(7);
    let sevens = solver.build(Operator::ConstantArray(sort), &[seven]).unwrap();
    assert_eq!(value_where(&mut solver, a, Operator::Equal, &[a, sevens]), sevens);
}

#[test]
fn sets() {
    let mut solver = Solver::new();
    let (sort, seven) = (solver.set_sort(Sort::INT).unwrap(), solver.integer(7));
    let [s, t] = ["s", "t"].map(|name| solver.declare_constant(name, sort).unwrap());
    let common = solver.build(Operator::SetIntersection, &[s, t]).unwrap();
    assert_valid(&mut solver, Operator::Subset, &[common, s]);
    let single = solver.build(Operator::SetSingleton, &[seven]).unwrap();
    assert_eq!(value_where(&mut solver, common, Operator::Equal, &[common, single]), single);
}

#[test]
fn bags() {
    let mut solver = Solver::new();
    let (sort, [one, two]) = (solver.bag_sort(Sort::INT).unwrap(), [1, 2].map(|it| solver.integer(it)));
    let b = solver.declare_constant("b", sort).unwrap();
    let twice = solver.build(Operator::BagSum, &[b, b]).unwrap();
    assert_valid(&mut solver, Operator::Subbag, &[b, twice]);
    let [single, double] = [one, two].map(|count| solver.build(Operator::Bag, &[one, count]).unwrap());
    assert_eq!(value_where(&mut solver, b, Operator::Equal, &[twice, double]), single);
}
