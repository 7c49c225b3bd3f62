//! The built-in symbols that come with each sort, but for the terms of arithmetic.

use super::sorts::Sort::{self, Array, Bag, Bits, Bool, Int, Set, Text};

#[derive(Clone)]
pub struct Operation {
    pub name: &'static str,
    pub domain: Vec<Sort>,
    pub range: Sort,
}

/// The symbols that are written with `as` and their sort.
pub const QUALIFIED: [&str; 3] = ["const", "set.empty", "bag.empty"];
/// Z3's operations on arrays to `Bool`, which cvc5 does not read.
pub const POINTWISE: [&str; 5] = ["union", "intersection", "setminus", "complement", "subset"];

/// A name that is listed twice is twice as frequent.
pub fn operations(sort: Sort) -> Vec<Operation> {
    let mut found = vec![];
    let mut add = |names: &'static str, domain: &[Sort], range| {
        found.extend(names.split(',').map(|name| Operation { name, domain: domain.into(), range }));
    };
    match sort {
        Array(&index, &element) => {
            add("select,select", &[sort, index], element);
            add("store,store,store,store", &[sort, index, element], sort);
            add("const", &[element], sort);
            if element == Bool {
                add("union,intersection,setminus", &[sort, sort], sort);
                add("complement", &[sort], sort);
                add("subset", &[sort, sort], Bool);
            }
        }
        Set(&element) => {
            add("set.empty", &[], sort);
            add("set.singleton,set.singleton", &[element], sort);
            add("set.insert", &[element, sort], sort);
            add("set.union,set.union,set.inter,set.minus", &[sort, sort], sort);
            add("set.member,set.member", &[element, sort], Bool);
            add("set.subset", &[sort, sort], Bool);
        }
        Bag(&element) => {
            add("bag.empty", &[], sort);
            add("bag,bag,bag", &[element, Int], sort);
            add("bag.union_disjoint,bag.union_disjoint,bag.union_max", &[sort, sort], sort);
            add("bag.inter_min,bag.difference_subtract", &[sort, sort], sort);
            add("bag.count", &[element, sort], Int);
            add("bag.member", &[element, sort], Bool);
            add("bag.subbag", &[sort, sort], Bool);
        }
        Bits => {
            add("#b00,#b01,#b11", &[], sort);
            add("bvadd,bvadd,bvmul,bvand,bvor,bvxor,bvsub", &[sort, sort], sort);
        }
        Text => {
            add("\"\",\"a\"", &[], sort);
            add("str.++", &[sort, sort], sort);
        }
        _ => {}
    }
    for &(constructor, tester, fields) in sort.constructors() {
        add(constructor, &Vec::from_iter(fields.iter().map(|field| field.1)), sort);
        add(tester, &[sort], Bool);
        fields.iter().for_each(|&(selector, range)| add(selector, &[sort], range));
    }
    found
}
