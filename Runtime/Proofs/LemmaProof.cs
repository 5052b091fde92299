using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using PiisDsl.Checking;
using PiisDsl.Execution;
using PiisDsl.Language.Models;
using PiisDsl.Language.Tables;
using PiisDsl.Lemmas;
using PiisDsl.Running;
using PiisDsl.Symbolic;
using PiisDsl.Validation;

namespace PiisDsl.Proofs;

/// <summary>
/// Proves a plain invariant of a wide model by lemmas about views. The set of all views of such a model is a large diagram, and most of
/// what it records has no bearing on the invariant.
/// </summary>
/// <param name="patience">How many guesses may turn out wrong in one search.</param>
/// <param name="declared">The goals that the model's specs expect to hold, if this is one of them.</param>
internal sealed class LemmaProof(Attempt attempt, int patience, List<Goal> declared)
{
    // Below this, counting the environment and two agents, all views are cheaper to compute than lemmas are to find.
    const int LeastBits = 40;
    const int MostViewSize = 4;

    // Where views are large enough, few guesses turn out wrong.
    const int LittlePatience = 24;

    /// <summary>By the size of views, the lemmas that prove all declared goals of a model at once.</summary>
    static readonly ConditionalWeakTable<Behaviour, ConcurrentDictionary<int, Finished<ForbiddenViews?>>> Joint = [];

    readonly ActiveModel model = attempt.Model;
    readonly LemmaFinder finder = new(attempt.Model, [(FormulaGoal)attempt.Goal], patience);
    readonly int template = attempt.Model.Shape.Templates.FindIndex(template => template.Instances is null);

    /// <summary>One agent says too little of how agents exclude each other.</summary>
    int SmallestView => attempt.Smallest + (attempt.Goal.Smallest[template] == 1 ? 1 : 0);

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

        // Lemmas are guessed from runs of a larger system, in which the order of a summary is costly.
        return bits >= LeastBits || (model.HasKeyedFields && !model.SummarisesLists);
    }

    /// <summary>Tries the two smallest sizes of views, and leaves each at the first signs that it is too small.</summary>
    public static ProofResult Quickly(Attempt attempt, List<Goal> declared)
    {
        var proof = new LemmaProof(attempt, LittlePatience, declared);
        return proof.Run(proof.SmallestView, proof.SmallestView + 1);
    }

    /// <summary>Tries every size at which all views together are not known to be too coarse.</summary>
    public static ProofResult Patiently(Attempt attempt)
    {
        var proof = new LemmaProof(attempt, patience: int.MaxValue, declared: []);
        return proof.Run(Math.Max(proof.SmallestView, attempt.Known.FailedViewSize + 1), MostViewSize);
    }

    ProofResult Run(int smallestView, int largestView)
    {
        int most = Math.Min(Math.Min(largestView, MostViewSize), model.Job.Limits.MaxAgents ?? MostViewSize);
        try
        {
            for (int size = smallestView; size <= most && !finder.IsHopeless; size++)
            {
                var family = Family.AtLeast(model.Shape, AgentsOf(size));
                if ((FindJointLemmas(family) ?? finder.Find(family)) is not { } lemmas)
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

    /// <summary>A model's invariants need much the same lemmas. Those for all of them do not depend on which comes first.</summary>
    ForbiddenViews? FindJointLemmas(Family family)
    {
        int size = Sizes.Total(family.Agents);
        var goals = declared.Where(goal => Suits(model.Behaviour, goal) && Sizes.Total(goal.Smallest) <= size).Cast<FormulaGoal>().ToList();
        if (goals.Count < 2)
            return null;
        var known = Joint.GetOrCreateValue(model.Behaviour);
        known[size] = model.Job.Repeat(known.GetValueOrDefault(size), () => new LemmaFinder(model, goals, patience).Find(family));
        return known[size].Result;
    }

    int[] AgentsOf(int size)
    {
        int[] agents = [.. attempt.Goal.Smallest];
        agents[template] += size - Sizes.Total(agents);
        return agents;
    }

    bool ProvesSmallerSystems(int viewSize)
    {
        var checks = new SystemChecks(attempt);
        for (int size = Math.Max(attempt.Smallest, attempt.Known.CheckedUpTo + 1); size < viewSize; size++)
        {
            int[] agents = AgentsOf(size);
            bool isProved = agents[template] > 1 && finder.Find(Family.Exactly(agents)) is not null;
            if (!isProved && !checks.Satisfies(agents, withSyncFairness: true))
                return false;
        }

        return true;
    }
}
