using PiisDsl.Bdd;
using PiisDsl.Language.Formulas;
using PiisDsl.Structures;

namespace PiisDsl.Checking;

/// <summary>
/// The product of a structure with the ways to violate a path formula. Each U and R gets one variable, a promise that the rest of the
/// path violates it. A fair path from <see cref="Start"/> that keeps its promises violates the formula. For a state formula there are
/// no variables, and the product is the structure itself.
/// </summary>
internal sealed class Tableau
{
    readonly Checker checker;
    readonly Structure structure;
    readonly BddManager bdd;
    readonly Dictionary<Formula, Diagram> violations = [];
    readonly Dictionary<Formula, Diagram> promises = [];
    readonly Window window;
    readonly Diagram link;

    public Tableau(Checker checker, Formula path)
    {
        (this.checker, structure, bdd) = (checker, checker.Structure, checker.Structure.Bdd);
        var temporals = path.Nodes(node => node.IsStateFormula).OfType<Temporal>().ToList();
        Levels = [.. Enumerable.Range(0, temporals.Count).Select(index => 2 * index)];
        window = bdd.DefineWindow(0, 2 * temporals.Count);
        for (int index = 0; index < temporals.Count; index++)
            promises[temporals[index]] = bdd.Variable(Levels[index]);

        Start = Violation(path);
        link = Steady = Settled = bdd.True;
        foreach (var temporal in temporals)
        {
            var promise = promises[temporal];
            link &= !promise | bdd.Rename(Violation(temporal), new Renaming(window.First, window.End, 1));
            Steady &= !promise | Violation(temporal);
            Settled -= promise;

            // A violation of R cannot be put off forever.
            if (temporal is Release)
                Recurring.Add(!promise | Violation(temporal.Right));
        }
    }

    public int[] Levels { get; }

    public Diagram Start { get; }

    /// <summary>The states that keep their own promises, so that a step into one may leave the promises as they are.</summary>
    public Diagram Steady { get; }

    /// <summary>The states without promises: a path that gets here has violated the formula, whatever follows.</summary>
    public Diagram Settled { get; }

    /// <summary>Sets that a path must visit again and again.</summary>
    public List<Diagram> Recurring { get; } = [];

    public Diagram ForgetPromises(Diagram set) => bdd.Exists(set, bdd.Cube(Levels));

    /// <summary>One step of the product: any step of the structure, or one of a unit.</summary>
    public Diagram Step(Diagram set, Direction direction, FairnessUnit? unit = null)
    {
        if (direction == Direction.Backward)
            set = bdd.Image(set, link, window, direction);
        set = unit?.Step(set, direction) ?? structure.Step(set, direction);
        return direction == Direction.Forward ? bdd.Image(set, link, window, direction) : set;
    }

    /// <summary>The states of a set from which a path within it leads to a subset.</summary>
    public Diagram ExistsUntil(Diagram within, Diagram target)
    {
        if (Levels.Length == 0)
            return structure.Closure(target, within, Direction.Backward);

        // Saturation covers the long stretches on which the promises stay as they are.
        var steady = within & Steady;
        var scope = bdd.OpenScope();
        for (var before = bdd.False; target != before; scope.KeepOnly(target, before))
        {
            before = target | structure.Closure(target & Steady, steady, Direction.Backward);
            target = before | (within & Step(before, Direction.Backward));
        }

        return target;
    }

    /// <summary>The states from which a fair path that keeps its promises stays in a set forever.</summary>
    public Diagram ExistsFairlyGlobally(Diagram within) =>
        checker.Units.Exists(unit => unit.IsStrong) ? ExistsUntil(within, FairCore(within)) : FairCore(within);

    /// <summary>
    /// A subset that holds every fair loop of a set, and from each state of which a path within it leads to one (Emerson and Lei). Only
    /// strong units make it smaller than the states that lead to a fair loop (Kesten, Pnueli and Raviv).
    /// </summary>
    public Diagram FairCore(Diagram within)
    {
        var scope = bdd.OpenScope();
        for (var before = bdd.False; within != before;)
        {
            before = within;
            if (Levels.Length > 0)
                scope.KeepOnly(before, within &= Step(within, Direction.Backward));
            foreach (var set in Recurring)
                scope.KeepOnly(before, within = ExistsUntil(within, within & set));
            foreach (var unit in checker.Units)
            {
                within = unit.IsStrong ? WithoutStarving(unit, within) : ExistsUntil(within, Serving(unit, within));
                scope.KeepOnly(before, within);
            }
        }

        return scope.Close(within);
    }

    /// <summary>The states of a set in which a unit is not obliged, or can take a step that stays in the set.</summary>
    public Diagram Serving(FairnessUnit unit, Diagram within) => (within - unit.Obliged) | Moving(unit, within);

    /// <summary>The states of a set in which a unit can take a step that stays in the set.</summary>
    public Diagram Moving(FairnessUnit unit, Diagram within) => within & Step(within, Direction.Backward, unit);

    /// <summary>A fair loop cannot visit a state that obliges a strong unit, unless a step of the unit can follow.</summary>
    Diagram WithoutStarving(FairnessUnit unit, Diagram within) => (within - unit.Obliged) | ExistsUntil(within, Moving(unit, within));

    Diagram Violation(Formula formula) => formula switch
    {
        { IsStateFormula: true } => checker.Refuting(formula),
        _ when violations.TryGetValue(formula, out var known) => known,
        Until until => violations[until] = Violation(until.Right) & (Violation(until.Left) | promises[until]),
        Release release => violations[release] = Violation(release.Right) | (Violation(release.Left) & promises[release]),
        Junction junction => violations[junction] = Checker.Combine(bdd, junction, Violation),
        _ => throw formula.Unexpected(),
    };
}
