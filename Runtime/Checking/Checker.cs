using PiisDsl.Bdd;
using PiisDsl.Language.Formulas;
using PiisDsl.Structures;
using PiisDsl.Symbolic;

namespace PiisDsl.Checking;

/// <summary>
/// Finds the reachable states that violate the parts of one <see cref="Grounding">instance</see> of a sentence. It works on violations
/// because that of a universal formula is something that exists, a path or an indistinguishable state, and so is found by search.
/// On an abstraction it finds the states that may violate.
/// </summary>
internal sealed class Checker(Checker.Shared shared, Sentence sentence)
{
    readonly Structure structure = shared.Structure;
    readonly BddManager bdd = shared.Structure.Bdd;
    readonly Atoms atoms = new(shared.Structure.Atoms, shared.Structure.Order, sentence);

    public Structure Structure => structure;

    public Sentence Sentence => sentence;

    public Knowledge Knowledge => shared.Knowledge;

    public List<FairnessUnit> Units => shared.Units;

    /// <summary>The checkers of all instances of the sentence.</summary>
    public IEnumerable<Checker> Siblings => shared.Checkers;

    /// <summary>Whether every path from every initial state satisfies the formula.</summary>
    public bool HoldsInitially(Formula formula)
    {
        switch (formula)
        {
            case AllPaths all:
                return HoldsInitially(all.Body);

            // Every reachable state lies on some path from an initial one, so no search is needed.
            case Release { Left: Constant { Value: false } } always:
                return shared.SomeViewSuffices && SomeView.SpeaksOfOneState(always.Right)
                    ? SomeView.Avoids(structure, Violating(always.Right))
                    : !Refuting(always.Right).Intersects(structure.Reachable);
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
        // A premise of the sentence stands for that of this instance.
        if (shared.NegatedPremises.IndexOf(formula) is >= 0 and int premise)
            formula = sentence.Premises[premise].Negation;
        if (!shared.Results.TryGetValue(formula, out var result))
        {
            var scope = bdd.OpenScope();
            shared.Results[formula] = result = new Known(bdd.Pin(Compute(formula)));
            scope.KeepOnly();
        }

        return result.States;
    }

    public VariableBlock KnowerOf(Knows knows) => structure.Order.Of(sentence.VariableAt(knows.Variable));

    Diagram Compute(Formula formula) => formula switch
    {
        Constant constant => constant.Value ? bdd.False : bdd.True,
        Literal literal => atoms.Violating(literal),
        Knows knows => Knowledge.ConsidersPossible(KnowerOf(knows), Refuting(knows.Body)),
        AllPaths all => Refuting(all.Body),
        Deadlock deadlock => ViolatingDeadlock(deadlock),

        // These need the exact states and all agents, which an abstraction does not have.
        Negation negation when structure is ConcreteSystem => !Refuting(negation.Body),
        CommonKnowledge common when structure is ConcreteSystem => Knowledge.ConnectedTo(Refuting(common.Body)),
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

        // The cases of a quantifier go down the levels, and a diagram is cheapest to extend at its top.
        for (int index = junction.Operands.Count - 1; index >= 0; index--)
        {
            var operand = violations(junction.Operands[index]);
            result = junction is Conjunction ? result | operand : result & operand;
        }

        return result;
    }

    static int PathOperands(Junction junction) => junction.Operands.Count(operand => !operand.IsStateFormula);

    Diagram ViolatingDeadlock(Deadlock deadlock)
    {
        if (deadlock.NegatesText)
            return Deadlocks.Stuck(structure);

        // An agent outside a view may always be able to move.
        return structure is ConcreteSystem ? !Deadlocks.Stuck(structure) : bdd.True;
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
    internal sealed record Known(Diagram States);

    /// <summary>What the checkers of all instances of a sentence have in common.</summary>
    /// <param name="findUnits">Gives what a fair path must serve, or nothing if every path counts. Only eventualities ask.</param>
    internal sealed class Shared(Structure structure, Sentence sentence, Func<List<FairnessUnit>> findUnits)
    {
        readonly IEnumerable<Sentence> instances =
            Grounding.Instances(sentence, structure.Model.Shape, structure.Order.Family, structure.Model.Job);

        public Structure Structure { get; } = structure;

        public bool SomeViewSuffices { get; } = structure is ViewSystem && SomeView.Suffices(sentence);

        public IEnumerable<Checker> Checkers => instances.Select(instance => new Checker(this, instance));

        public Dictionary<Formula, Known> Results { get; } = [];

        public List<Formula> NegatedPremises { get; } = [.. sentence.Premises.Select(premise => premise.Negation)];

        public Knowledge Knowledge => field ??= new Knowledge(Structure);

        public List<FairnessUnit> Units => field ??= findUnits();
    }
}
