using PiisDsl.Bdd;
using PiisDsl.Language.Formulas;
using PiisDsl.Structures;
using PiisDsl.Symbolic;

namespace PiisDsl.Checking;

/// <summary>
/// Finds the reachable states that violate the parts of one sentence. It works on violations because the logic is universal:
/// a violation is something that exists, a path or an indistinguishable state, and so is found by search.
/// </summary>
/// <param name="findUnits">Gives what a fair path must serve, or nothing if every path counts. Only eventualities ask.</param>
internal sealed class Checker(Structure structure, Sentence sentence, Atoms atoms, Func<List<FairnessUnit>> findUnits)
{
    readonly BddManager bdd = structure.Bdd;
    readonly Dictionary<Formula, Known> known = [];

    public Structure Structure => structure;

    public Sentence Sentence => sentence;

    public List<FairnessUnit> Units => field ??= findUnits();

    /// <summary>Whether every path from every initial state satisfies the formula.</summary>
    public bool HoldsInitially(Formula formula)
    {
        switch (formula)
        {
            case AllPaths all:
                return HoldsInitially(all.Body);

            // Every reachable state lies on some path from an initial one, so no search is needed.
            case Release { Left: Constant { Value: false } } always:
                return Violating(always.Right).IsEmpty;
            case Conjunction conjunction:
                return conjunction.Operands.All(HoldsInitially);
            default:
                return !Violating(formula).Intersects(structure.Initial);
        }
    }

    /// <summary>The reachable states that violate a state formula, or from which some path violates a path formula.</summary>
    public Diagram Violating(Formula formula) => Refuting(formula) & structure.Reachable;

    /// <summary>Like <see cref="Violating"/>, but it may hold unreachable states too, which keeps propositional formulas small.</summary>
    public Diagram Refuting(Formula formula)
    {
        if (!known.TryGetValue(formula, out var result))
        {
            var scope = bdd.OpenScope();
            known[formula] = result = new Known(bdd.Pin(Compute(formula)));
            scope.KeepOnly();
        }

        return result.States;
    }

    Diagram Compute(Formula formula) => formula switch
    {
        Constant constant => constant.Value ? bdd.False : bdd.True,
        Literal literal => atoms.Violating(literal),
        Knows knows => ConsidersPossible(structure.Order.Of(sentence.Variables[knows.Variable]), Violating(knows.Body)),
        AllPaths all => Refuting(all.Body),
        Conjunction conjunction => Combine(bdd, conjunction, Refuting),

        // One path must violate all operands, which constrains nothing more while at most one of them speaks of the path.
        Disjunction disjunction when PathOperands(disjunction) <= 1 => Combine(bdd, disjunction, Refuting),
        Release { Left.IsStateFormula: true } release => ExistsUntil(Violating(release.Left), Violating(release.Right)),
        Until { Left.IsStateFormula: true, Right.IsStateFormula: true } until => ViolatingUntil(until),
        Temporal or Disjunction => ByTableau(formula),
        _ => throw formula.Unexpected(),
    };

    /// <summary>A conjunction is violated where any operand is, a disjunction where all are.</summary>
    public static Diagram Combine(BddManager bdd, Junction junction, Func<Formula, Diagram> violations)
    {
        var result = junction is Conjunction ? bdd.False : bdd.True;
        foreach (var operand in junction.Operands)
            result = junction is Conjunction ? result | violations(operand) : result & violations(operand);
        return result;
    }

    static int PathOperands(Junction junction)
    {
        int count = 0;
        foreach (var operand in junction.Operands)
            count += operand.IsStateFormula ? 0 : 1;
        return count;
    }

    /// <summary>The states that an agent cannot tell from one of these.</summary>
    Diagram ConsidersPossible(Seat agent, Diagram states)
    {
        var seen = structure.LevelsSeenBy(agent).ToHashSet();
        return bdd.Exists(states, bdd.Cube(Array.FindAll(structure.Order.StateLevels, level => !seen.Contains(level))));
    }

    /// <summary>The states from which a path through one set leads to another. Any such path can go on fairly.</summary>
    Diagram ExistsUntil(Diagram through, Diagram target) => structure.Closure(target, through | target, Direction.Backward);

    Diagram ViolatingUntil(Until until)
    {
        // Without fairness, the silent step puts the right side off forever.
        var waiting = Violating(until.Right);
        if (Units.Count == 0)
            return waiting;
        var forever = new Tableau(this, until.Right).ExistsFairlyGlobally(waiting);
        return ExistsUntil(waiting, forever | (waiting & Refuting(until.Left)));
    }

    Diagram ByTableau(Formula path)
    {
        var tableau = new Tableau(this, path);
        return tableau.ForgetPromises(tableau.Start & tableau.ExistsFairlyGlobally(structure.Reachable));
    }

    // A class, so that the dictionary runs on code that the runtime ships compiled.
    sealed record Known(Diagram States);
}
