using PiisDsl.Bdd;
using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Lemmas;
using PiisDsl.Proofs;
using PiisDsl.Relations;
using PiisDsl.Running;
using PiisDsl.Symbolic;
using PiisDsl.Validation;

namespace PiisDsl.Numbers;

/// <summary>Sets up the search for lemmas about stamps that prove a plain invariant of a family, and that nothing faults.</summary>
internal sealed class StampFinder
{
    const int SampledOutsiders = 2;

    readonly Hypothesis hypothesis;
    readonly FormulaGoal goal;
    readonly Job job;
    readonly StampOptions options;
    readonly ActiveModel symbolic;
    readonly ActiveModel sampled;

    /// <param name="ranged">The integers that are no stamps. It is a fault if one of them leaves the range that was guessed.</param>
    public StampFinder(Hypothesis hypothesis, HashSet<string> ranged, FormulaGoal goal, Job job)
    {
        (this.hypothesis, this.goal, this.job) = (hypothesis, goal, job);
        var values = hypothesis.SampledWindow(Integers.FieldsOf(hypothesis.WithShares.Shape).Except(ranged));
        var windows = Windows.Of(hypothesis.WithShares, goal);
        options = new(hypothesis.Scale, domain => domain is WindowDomain window && !ranged.Contains(window.Name)
            ? hypothesis.StampOf(window.Name) with { IsNullable = domain.IsNullable }
            : domain as StampDomain);
        symbolic = new(With(hypothesis.StampOf, (routine, _) => ChoiceOf(routine)), job);
        sampled = new(With(stamp => Window(stamp, isOpen: false), (_, type) => windows.ChoicesOf(type)), job);
        Windowed = With(stamp => Window(stamp, isOpen: true), (_, type) => windows.ChoicesOf(type));

        // The agents start one after another with the same variables for their choices, so names would tie those together.
        static StampDomain ChoiceOf(Routine routine) => new(Modulus: 1) { IsAnonymous = routine.Kind == RoutineKind.Initial };

        // A stamp that does not exist is 0, and must be that in the samples too.
        WindowDomain Window(string stamp, bool isOpen) => new(stamp, values, isOpen) { First = values.FindIndex(value => value == 0) };

        Behaviour With(Func<string, Domain> ofStamp, Func<Routine, IntegerDomain, Domain> ofChoice) => Integers.Replace(
            hypothesis.WithShares, integer => ranged.Contains(integer) ? hypothesis.RangeOf(integer) : ofStamp(integer), ofChoice);
    }

    /// <summary>The model on whose states its lemmas can be tested.</summary>
    public Behaviour Windowed { get; }

    /// <summary>The samples show a bad state, so larger views cannot help.</summary>
    public bool IsHopeless { get; private set; }

    /// <summary>Null if it finds none.</summary>
    /// <param name="patience">How many guesses may turn out wrong.</param>
    public ForbiddenViews? Find(Family family, int patience)
    {
        ForbiddenViews? lemmas = null;
        job.Enter("looking for lemmas about integers", Sizes.Total(family.Agents));
        job.WithDiagrams(bdd => lemmas = Search(bdd, family, patience));
        return lemmas;
    }

    ForbiddenViews? Search(BddManager bdd, Family family, int patience)
    {
        var members = MembersOf(symbolic, family, StampAtoms.Levels);
        var atoms = StampAtoms.Of(bdd);
        var view = new CubeSpace(members.Layout, options);
        var steps = new GlobalSteps(symbolic, members);
        var search = new LemmaSearch(view, job) { Stamps = new StampSteps(symbolic, steps, view, Knowing) };
        var bad = InvariantViolations.Of(symbolic, goal, members).Concat(steps.Parts(Ending.Faults));
        if (steps.IsIncomplete || !search.Forbid(bad.Select(part => part with { Condition = Knowing(part.Group, part.Condition) })))
            return null;

        int[] agents = Sizes.Growing(sampled.Shape, family.Agents).Take(family.IsOneSystem ? 1 : 1 + SampledOutsiders).Last();
        var system = new GlobalSteps(sampled, MembersOf(sampled, Family.Exactly(agents), 0));
        if (system.Initial.IsEmpty)
            return null;
        var walks = new RandomWalks(system, job.Supervisor.Options.GuessesBlindly ? [] : system.Parts(Ending.Accepts), job);
        bool isProved = search.Run(steps, new Samples(view, system, walks, job), patience);
        IsHopeless |= search.IsHopeless;
        if (!isProved)
            return null;
        var windowed = view.For(MembersOf(new ActiveModel(Windowed, job), family, 0).Layout);
        return new ForbiddenViews(family, windowed.Layout.Order, bdd.ToCircuit([.. search.Lemmas.Select(windowed.ToDiagram)]));

        Group MembersOf(ActiveModel model, Family of, int reserved) => ModelRelations.MembersOf(bdd, model, of, reserved, goal.Readings);

        // The shares would only split a set that does not speak of the count.
        Diagram Knowing(Group group, Diagram set) => hypothesis.Counts
            .Where(count => atoms.Mentions(set, Origin.FirstSlot + group.Layout.SlotOf(0, count.Field)))
            .Aggregate(set, (known, count) => known & count.HoldsIn(group));
    }
}
