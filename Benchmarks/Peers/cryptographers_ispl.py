#!/usr/bin/env python3
"""Print the system of N dining cryptographers in Models/Diners.cs as ISPL, the input of MCMAS 1.3.

usage: cryptographers_ispl.py N

The Environment picks who speaks. An ISPL agent cannot read another's variables, so each shows its coin by its action.
The one formula says that no diner ever knows of another that it paid.
"""
import sys

DINER = """Agent D{i}
  Vars: paid : boolean; coin : boolean; spoke : boolean; end Vars
  Actions = {{heads, tails, heads_paid, tails_paid, heads_done, tails_done}};
  Protocol:
    spoke = false and paid = false and coin = true : {{heads}};
    spoke = false and paid = false and coin = false : {{tails}};
    spoke = false and paid = true and coin = true : {{heads_paid}};
    spoke = false and paid = true and coin = false : {{tails_paid}};
    spoke = true and coin = true : {{heads_done}};
    spoke = true and coin = false : {{tails_done}};
  end Protocol
  Evolution:
    spoke = true if Environment.Action = turn{i};
  end Evolution
end Agent"""


def takes(diner: int, *actions: str) -> str:
    return "(" + " or ".join(f"D{diner}.Action = {action}" for action in actions) + ")"


def says_differ(diner: int, neighbour: int) -> str:
    heads = takes(neighbour, "heads", "heads_paid", "heads_done")
    tails = takes(neighbour, "tails", "tails_paid", "tails_done")
    differ = f"({takes(diner, 'heads', 'tails_paid')} and {tails}) or ({takes(diner, 'tails', 'heads_paid')} and {heads})"
    return f"(Action = turn{diner} and ({differ}))"


def main() -> None:
    count = int(sys.argv[1])
    diners = range(1, count + 1)
    actions = ", ".join(["tally", *(f"turn{i}" for i in diners)])
    flips = " or ".join(says_differ(i, i % count + 1) for i in diners)
    all_spoke = " and ".join(takes(i, "heads_done", "tails_done") for i in diners)
    print(f"""Agent Environment
  Obsvars: result : {{pending, even, odd}}; end Obsvars
  Vars: parity : boolean; end Vars
  Actions = {{{actions}}};
  Protocol: Other : {{{actions}}}; end Protocol
  Evolution:
    parity = true if parity = false and ({flips});
    parity = false if parity = true and ({flips});
    result = odd if parity = true and Action = tally and {all_spoke};
    result = even if parity = false and Action = tally and {all_spoke};
  end Evolution
end Agent""")
    for i in diners:
        print(DINER.format(i=i))
    print("Evaluation")
    for i in diners:
        print(f"  paid{i} if D{i}.paid = true;")
    print("end Evaluation\nInitStates\n  Environment.result = pending and Environment.parity = false and")
    print(" and ".join(f"D{i}.spoke = false" for i in diners) + " and (")
    print(" or\n".join("(" + " and ".join(f"D{i}.paid = {str(i == payer).lower()}" for i in diners) + ")" for payer in range(count + 1)))
    print(");\nend InitStates\nFormulae")
    doubts = ("(" + " and ".join(f"(!K(D{i}, paid{j}))" for j in diners if j != i) + ")" for i in diners)
    print("  AG (" + " and\n".join(doubts) + ");\nend Formulae")


if __name__ == "__main__":
    main()
