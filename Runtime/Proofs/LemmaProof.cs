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
internal sealed class LemmaProof
{
    // Below this, counting the environment and two agents, all views are cheaper to compute than lemmas are to find.
    const int LeastBits = 40;
    const int MostViewSize = 4;
    const int MostWatchedFields = 2;

    // Where views are large enough, few guesses turn out wrong.
    const int LittlePatience = 24;

    // Samples have agents outside the view, as initiator and as the one whom a reference names.
    const int SampledOutsiders = 2;

    readonly SystemChecks checks;
    readonly ActiveModel model;
    readonly FormulaGoal goal;
    readonly int template;
    bool isHopeless;

    LemmaProof(SystemChecks checks, FormulaGoal goal, int template)
    {
        this.checks = checks;
        this.goal = goal;
        this.template = template;
        model = checks.Model;
    }

    /// <summary>It is likely to be cheaper than any other method.</summary>
    public bool IsPromising => IsWide(model) || model.Job.PrefersLemmas;

    /// <summary>One agent says too little of how agents exclude each other.</summary>
    int SmallestView => Sizes.Total(goal.Smallest) + (goal.Smallest[template] == 1 ? 1 : 0);

    /// <summary>Null if the method does not apply.</summary>
    public static LemmaProof? For(SystemChecks checks)
    {
        var templates = checks.Model.Shape.Templates;
        return checks.Goal is FormulaGoal formula
            && templates.Count(template => template.Instances is null) == 1
            && Sizes.Total(formula.Smallest) <= MostViewSize
            && PlainInvariant.ClausesOf(formula.Sentence) is not null
            && checks.Model.Behaviour.IsLowered(formula.Readings)
                ? new LemmaProof(checks, formula, templates.FindIndex(template => template.Instances is null))
                : null;
    }

    /// <summary>Tries the two smallest sizes of views, and leaves each at the first signs that it is too small.</summary>
    public Proved? TryQuickly() => TryProve(SmallestView, SmallestView + 1, LittlePatience);

    /// <param name="smallestView">Smaller views are known to prove nothing.</param>
    public Proved? TryPatiently(int smallestView) => TryProve(Math.Max(SmallestView, smallestView), MostViewSize, patience: int.MaxValue);

    static bool IsWide(ActiveModel model)
    {
        const int BitsOfReference = 2;
        int bits = 0;
        for (int component = 0; component < model.Shape.ComponentCount; component++)
        {
            var fields = model.Shape.Component(component).Fields;
            for (int field = 0; field < fields.Count; field++)
            {
                var domain = fields[field].Domain;
                int own = domain is ReferenceDomain ? BitsOfReference : domain.Count <= CubeSpace.MostValues ? domain.Bits : 0;
                bits += component == model.Shape.EnvironmentIndex ? own : 2 * own;
            }
        }

        return bits >= LeastBits;
    }

    Proved? TryProve(int smallestView, int largestView, int patience)
    {
        int most = Math.Min(Math.Min(largestView, MostViewSize), model.Job.Limits.MaxAgents ?? MostViewSize);
        try
        {
            for (int size = smallestView; size <= most && !isHopeless; size++)
            {
                if (CountLemmas(size, patience) is not { } lemmas)
                    continue;
                isHopeless = !ProvesSmallerSystems(size, patience);
                if (isHopeless)
                    return null;
                checks.Vacuity.Dismiss();
                return new Proved(new ByLemmas(size), lemmas);
            }
        }
        catch (InvalidModelException)
        {
            // A sampled system does not start as it should. The search by size will say so, if no smaller system fails first.
            isHopeless = true;
        }

        return null;
    }

    int[] AgentsOf(int size)
    {
        int[] agents = [.. goal.Smallest];
        agents[template] += size - Sizes.Total(agents);
        return agents;
    }

    bool ProvesSmallerSystems(int viewSize, int patience)
    {
        for (int size = Math.Max(Sizes.Total(goal.Smallest), checks.CheckedUpTo + 1); size < viewSize; size++)
        {
            int[] agents = AgentsOf(size);
            bool isProved = agents[template] > 1 && Search(Family.Exactly(agents), patience).Lemmas is not null;
            if (!isProved && !checks.Satisfies(agents, withSyncFairness: true))
                return false;
        }

        return true;
    }

    /// <summary>The number of lemmas that prove the goal, and that nothing faults, from a size on. Null if none were found.</summary>
    int? CountLemmas(int size, int patience)
    {
        var family = new Family(AgentsOf(size), [.. model.Shape.Templates.Select(shape => shape.Instances is null)]);
        var plain = Search(family, patience);
        return plain.Lemmas ?? plain.FieldsToWatch
            .Select(field => Search(family with { WatchedField = field }, patience).Lemmas)
            .FirstOrDefault(lemmas => lemmas is not null);
    }

    Finding Search(Family family, int patience)
    {
        var finding = Finding.Nothing;
        model.Job.Enter("looking for lemmas", Sizes.Total(family.Agents));
        model.Job.WithDiagrams(bdd => finding = Search(bdd, family, patience));
        return finding;
    }

    Finding Search(BddManager bdd, Family family, int patience)
    {
        var members = MembersOf(bdd, family);
        var view = new CubeSpace(members.Lineup);
        var proved = ProvedLemmas.Recall(model.Behaviour, members.Lineup.Order);
        var search = new LemmaSearch(view, proved ?? [], model.Job);
        if (!search.Forbid(InvariantViolations.Of(model, goal, members)))
            return Finding.Nothing;
        if (proved is not null && search.IsDone)
            return new Finding(proved.Length, []);

        // Any model whose code is all lowered can be treated as one that refers to agents.
        var steps = new LinkedSteps(model, members);
        var system = family.IsOneSystem ? steps : new LinkedSteps(model, MembersOf(bdd, SampledFor(family)));
        if (steps.IsIncomplete || system.Initial.IsEmpty || !search.Forbid(steps.Parts(Ending.Faults)))
            return Finding.Nothing;
        var walks = new RandomWalks(system, model.Job.GuessesBlindly ? [] : system.Parts(Ending.Accepts));
        if (!search.Run(steps, new Samples(view, system, walks), patience))
        {
            isHopeless |= search.IsHopeless;
            return new Finding(null, search.IsHopeless ? [] : FieldsToWatch(view, search.BlockedGuesses));
        }

        // Real objects have no last writer.
        var real = family.WatchedField is null ? system : new LinkedSteps(model, MembersOf(bdd, Family.Exactly(SampledFor(family).Agents)));
        new DiagramCheck(new ModelRelations(model, real, new LinkedAtoms(model.Behaviour, real.Members)), goal.Readings).Run();
        ProvedLemmas.Remember(model.Behaviour, steps.Order, search.Lemmas);
        return new Finding(search.Lemmas.Length, []);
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

    /// <param name="Lemmas">How many make the proof; null if there is none.</param>
    /// <param name="FieldsToWatch">Those whose last writers may make a proof possible.</param>
    sealed record Finding(int? Lemmas, int[] FieldsToWatch)
    {
        public static readonly Finding Nothing = new(null, []);
    }
}
