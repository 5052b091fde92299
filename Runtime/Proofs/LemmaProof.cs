using PiisDsl.Bdd;
using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using PiisDsl.Lemmas;
using PiisDsl.Relations;
using PiisDsl.Symbolic;
using PiisDsl.Validation;

namespace PiisDsl.Proofs;

/// <summary>
/// Proves a plain invariant of a wide model by lemmas about views. The set of all views of such a model is a large diagram, and most of
/// what it records has no bearing on the invariant.
/// </summary>
/// <param name="patience">How many guesses may turn out wrong in one search.</param>
internal sealed class LemmaProof(Attempt attempt, int patience)
{
    // Below this, counting the environment and two agents, all views are cheaper to compute than lemmas are to find.
    const int LeastBits = 40;
    const int MostViewSize = 4;
    const int MostWatchedFields = 2;

    // Where views are large enough, few guesses turn out wrong.
    const int LittlePatience = 24;

    // Samples have agents outside the view, as initiator and as the one whom a reference names.
    const int SampledOutsiders = 2;

    readonly ActiveModel model = attempt.Model;
    readonly FormulaGoal goal = (FormulaGoal)attempt.Goal;
    readonly int template = attempt.Model.Shape.Templates.FindIndex(template => template.Instances is null);
    bool isHopeless;

    /// <summary>One agent says too little of how agents exclude each other.</summary>
    int SmallestView => attempt.Smallest + (goal.Smallest[template] == 1 ? 1 : 0);

    public static bool Suits(Behaviour behaviour, Goal goal) =>
        goal is FormulaGoal formula
        && behaviour.Shape.Templates.Count(template => template.Instances is null) == 1
        && Sizes.Total(formula.Smallest) <= MostViewSize
        && PlainInvariant.ClausesOf(formula.Sentence) is not null
        && behaviour.IsLowered(formula.Readings);

    /// <summary>Lemmas are then likely to be cheaper than any other method.</summary>
    public static bool IsWide(ModelShape model)
    {
        const int BitsOfReference = 2;
        int bits = 0;
        for (int component = 0; component < model.ComponentCount; component++)
        {
            var fields = model.Component(component).Fields;
            for (int field = 0; field < fields.Count; field++)
            {
                var domain = fields[field].Domain;
                int own = domain is ReferenceDomain ? BitsOfReference : domain.Count <= CubeSpace.MostValues ? domain.Bits : 0;
                bits += component == model.EnvironmentIndex ? own : 2 * own;
            }
        }

        return bits >= LeastBits;
    }

    /// <summary>Tries the two smallest sizes of views, and leaves each at the first signs that it is too small.</summary>
    public static ProofResult Quickly(Attempt attempt)
    {
        var proof = new LemmaProof(attempt, LittlePatience);
        return proof.Run(proof.SmallestView, proof.SmallestView + 1);
    }

    /// <summary>Tries every size at which all views together are not known to be too coarse.</summary>
    public static ProofResult Patiently(Attempt attempt)
    {
        attempt.CatchUp();
        var proof = new LemmaProof(attempt, patience: int.MaxValue);
        return proof.Run(Math.Max(proof.SmallestView, attempt.Known.FailedViewSize + 1), MostViewSize);
    }

    ProofResult Run(int smallestView, int largestView)
    {
        int most = Math.Min(Math.Min(largestView, MostViewSize), model.Job.Limits.MaxAgents ?? MostViewSize);
        try
        {
            for (int size = smallestView; size <= most && !isHopeless; size++)
            {
                if (FindLemmas(size) is not { } lemmas)
                    continue;
                if (!ProvesSmallerSystems(size))
                    break;
                return new Proved(new ByLemmas(size), lemmas.Sets.Outputs.Length, Vacuity.Unknown, new ViewInvariant([lemmas]));
            }
        }
        catch (InvalidModelException)
        {
            // A sampled system does not start as it should. The search by size will say so, if no smaller system fails first.
        }

        return new Unsettled(new NothingFound());
    }

    int[] AgentsOf(int size)
    {
        int[] agents = [.. goal.Smallest];
        agents[template] += size - Sizes.Total(agents);
        return agents;
    }

    bool ProvesSmallerSystems(int viewSize)
    {
        var checks = new SystemChecks(attempt);
        for (int size = Math.Max(attempt.Smallest, attempt.Known.CheckedUpTo + 1); size < viewSize; size++)
        {
            int[] agents = AgentsOf(size);
            bool isProved = agents[template] > 1 && Search(Family.Exactly(agents)).Lemmas is not null;
            if (!isProved && !checks.Satisfies(agents, withSyncFairness: true))
                return false;
        }

        return true;
    }

    /// <summary>Lemmas that prove the goal, and that nothing faults, from a size on. Null if none were found.</summary>
    ForbiddenViews? FindLemmas(int size)
    {
        var family = Family.AtLeast(model.Shape, AgentsOf(size));
        var plain = Search(family);
        return plain.Lemmas ?? plain.FieldsToWatch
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
        var view = new CubeSpace(members.Lineup);
        var search = new LemmaSearch(view, model.Job);
        if (!search.Forbid(InvariantViolations.Of(model, goal, members)))
            return Finding.Nothing;

        // Any model whose code is all lowered can be treated as one that refers to agents.
        var steps = new LinkedSteps(model, members);
        var system = family.IsOneSystem ? steps : new LinkedSteps(model, MembersOf(bdd, SampledFor(family)));
        if (steps.IsIncomplete || system.Initial.IsEmpty || !search.Forbid(steps.Parts(Ending.Faults)))
            return Finding.Nothing;
        var moves = model.Job.Supervisor.Options.GuessesBlindly ? [] : system.Parts(Ending.Accepts);
        var walks = new RandomWalks(system, moves, model.Job);
        if (!search.Run(steps, new Samples(view, system, walks, model.Job), patience))
        {
            isHopeless |= search.IsHopeless;
            return new Finding(null, search.IsHopeless ? [] : FieldsToWatch(view, search.BlockedGuesses));
        }

        // Real objects have no last writer.
        var real = family.WatchedField is null ? system : new LinkedSteps(model, MembersOf(bdd, Family.Exactly(SampledFor(family).Agents)));
        new DiagramCheck(new ModelRelations(model, real, new LinkedAtoms(model.Behaviour, real.Members)), goal.Readings).Run();
        return new Finding(new ForbiddenViews(family, steps.Order, bdd.ToCircuit([.. search.Lemmas.Select(view.ToDiagram)])), []);
    }

    Group MembersOf(BddManager bdd, Family family) => ModelRelations.MembersOf(bdd, model, family, reservedLevels: 0, goal.Readings);

    Family SampledFor(Family family)
    {
        int[] agents = AgentsOf(Sizes.Total(family.Agents) + SampledOutsiders);
        return Family.Exactly(agents) with { WatchedField = family.WatchedField };
    }

    /// <summary>An agent who blocks a step unseen may well have set the fields of which such guesses speak most.</summary>
    int[] FieldsToWatch(CubeSpace view, List<Cube> blockedGuesses)
    {
        int[] watchable = LastWriters.WatchableFields(model.Shape);
        var mentioned = blockedGuesses.SelectMany(guess => guess.Constraints)
            .Select(constraint => view.Variables[constraint.Slot])
            .Where(variable => variable.Seat == view.Lineup.Order.Environment && watchable.Contains(variable.Field));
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
