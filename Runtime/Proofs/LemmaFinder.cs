using PiisDsl.Bdd;
using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Language.Formulas;
using PiisDsl.Lemmas;
using PiisDsl.Relations;
using PiisDsl.Symbolic;
using PiisDsl.Validation;

namespace PiisDsl.Proofs;

/// <summary>Sets up the search for lemmas that prove some plain invariants of one family of systems, and that nothing faults.</summary>
/// <param name="patience">How many guesses may turn out wrong in one search.</param>
internal sealed class LemmaFinder(ActiveModel model, List<FormulaGoal> goals, int patience)
{
    const int MostWatchedFields = 2;

    // Samples have agents outside the view, as initiator and as the one whom a reference names.
    const int SampledOutsiders = 2;

    readonly List<Reading> readings = [.. goals.SelectMany(goal => goal.Readings)];

    /// <summary>The samples show a bad state, so larger views cannot help.</summary>
    public bool IsHopeless { get; private set; }

    /// <summary>Null if it finds none.</summary>
    public ForbiddenViews? Find(Family family)
    {
        var plain = Search(family);
        return plain.Lemmas ?? plain.FieldsToWatch.Where(_ => !family.IsOneSystem)
            .Select(field => Search(family with { WatchedField = field }).Lemmas)
            .FirstOrDefault(lemmas => lemmas is not null);
    }

    Finding Search(Family family)
    {
        var finding = Finding.Nothing;
        model.Job.Enter("looking for lemmas", Sizes.Total(family.Agents));
        model.Job.WithDiagrams(bdd => finding = Search(bdd, family));
        return finding;
    }

    Finding Search(BddManager bdd, Family family)
    {
        var members = MembersOf(bdd, family);
        var view = new CubeSpace(members.Layout);
        var search = new LemmaSearch(view, model.Job);
        if (!Forbids(goals[0]))
            return Finding.Nothing;

        // Any model whose code is all lowered can be treated as one that refers to agents.
        var steps = new GlobalSteps(model, members);
        var system = family.IsOneSystem ? steps : new GlobalSteps(model, MembersOf(bdd, SampledFor(family)));
        if (steps.IsIncomplete || system.Initial.IsEmpty || !search.Forbid(steps.Parts(Ending.Faults)))
            return Finding.Nothing;
        var moves = model.Job.Supervisor.Options.GuessesBlindly ? [] : system.Parts(Ending.Accepts);
        var walks = new RandomWalks(system, moves, model.Job);
        var samples = new Samples(view, system, walks, model.Job);

        // One goal after another, so that each finds the lemmas of those before it proved.
        if (!search.Run(steps, samples, patience) || !goals.Skip(1).All(goal => Forbids(goal) && search.Run(steps, samples, patience)))
        {
            IsHopeless |= search.IsHopeless;
            return new Finding(null, search.IsHopeless ? [] : FieldsToWatch(view, search.BlockedGuesses));
        }

        // Real objects have no last writer.
        var real = family.WatchedField is null ? system : new GlobalSteps(model, MembersOf(bdd, Family.Exactly(SampledFor(family).Agents)));
        new DiagramCheck(new ModelRelations(model, real, new GlobalAtoms(model.Behaviour, real.Members)), readings).Run();
        return new Finding(new ForbiddenViews(family, steps.Order, bdd.ToCircuit([.. search.Lemmas.Select(view.ToDiagram)])), []);

        bool Forbids(FormulaGoal goal) => search.Forbid(InvariantViolations.Of(model, goal, members));
    }

    Group MembersOf(BddManager bdd, Family family) => ModelRelations.MembersOf(bdd, model, family, reservedLevels: 0, readings);

    Family SampledFor(Family family)
    {
        int[] agents = Sizes.Growing(model.Shape, family.Agents).ElementAt(SampledOutsiders);
        return Family.Exactly(agents) with { WatchedField = family.WatchedField };
    }

    /// <summary>An agent who blocks a step unseen may well have set the fields of which such guesses speak most.</summary>
    int[] FieldsToWatch(CubeSpace view, List<Cube> blockedGuesses)
    {
        int[] watchable = LastWriters.WatchableFields(model.Shape);
        var mentioned = blockedGuesses.SelectMany(guess => guess.Constraints)
            .Select(constraint => view.Variables[constraint.Slot])
            .Where(variable => variable.Block == view.Layout.Order.Environment && watchable.Contains(variable.Field));
        var ranking = mentioned.CountBy(variable => variable.Field).OrderByDescending(count => count.Value);
        return [.. ranking.Take(MostWatchedFields).Select(count => count.Key)];
    }

    /// <param name="Lemmas">Null if there is no proof.</param>
    /// <param name="FieldsToWatch">Those whose last writers may make a proof possible.</param>
    sealed record Finding(ForbiddenViews? Lemmas, int[] FieldsToWatch)
    {
        public static readonly Finding Nothing = new(null, []);
    }
}
