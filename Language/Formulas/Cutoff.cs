using PiisDsl.Language.Models;

namespace PiisDsl.Language.Formulas;

/// <summary>
/// The system that settles all sizes when agents share nothing but sync actions, as a number of agents for each template.
/// docs/verdicts.md has the argument.
/// </summary>
internal static class Cutoff
{
    const long Unbounded = int.MaxValue;

    /// <summary>Whether a small system stands for all larger ones. A null sentence is deadlock freedom.</summary>
    public static bool Applies(Sentence? sentence, TransitionSystem model) =>
        CutoffConditions.AgentsAreInterchangeable(model.Shape)
        && CutoffConditions.AgentsCanBeDropped(model)
        && CutoffConditions.AgentsCanBeCopied(model)
        && (sentence is null || CutoffConditions.SeesOnlyNamedAgents(sentence, model.Shape));

    /// <summary>The smallest system that the sentence speaks of: the model's smallest, with an agent for each outermost variable.</summary>
    public static int[] Smallest(Sentence sentence, ModelShape model)
    {
        int[] agents = OneOfEach(model);
        foreach (var variable in sentence.Variables)
            agents[variable.Template] = Math.Max(agents[variable.Template], variable.Agent + 1);
        return agents;
    }

    /// <summary>The model's smallest system: one agent of each template, or as many as its instances.</summary>
    public static int[] OneOfEach(ModelShape model) => [.. model.Templates.Select(template => template.Instances ?? 1)];

    /// <summary>The cutoff k + s·b, or null if none applies or b has no bound.</summary>
    public static int[]? For(Sentence sentence, TransitionSystem model, bool fair)
    {
        if (!Applies(sentence, model))
            return null;
        long syncActions = fair ? Math.Min(model.CountSyncActions(includeOptional: false), Unbounded) : 0;
        long refusers = syncActions == 0 ? 0 : syncActions * new BranchCounter().Count(sentence.Body).Branches;
        return WithRefusers(Smallest(sentence, model.Shape), refusers);
    }

    /// <summary>A deadlock survives dropping every agent but one refuser of each sync action.</summary>
    /// <param name="refusable">How many choices of sync actions some agent can refuse, if that is known.</param>
    public static int[]? ForDeadlock(TransitionSystem model, long? refusable = null)
    {
        if (!Applies(null, model))
            return null;
        long refusers = refusable ?? model.CountSyncActions(includeOptional: true);
        return WithRefusers(new int[model.Shape.Templates.Count], Math.Max(1, refusers));
    }

    static int[]? WithRefusers(int[] agents, long refusers)
    {
        // The margin keeps the sum over all templates within an int.
        if (refusers >= Unbounded / (2L * Math.Max(agents.Length, 1)))
            return null;
        for (int template = 0; template < agents.Length; template++)
            agents[template] += (int)refusers;
        return agents;
    }

    /// <param name="Branches">The endless runs that a violation can need, each with refusers of its own.</param>
    /// <param name="HasEventuality">An F or U stands outside nested state formulas, so the enclosing A needs an endless run too.</param>
    sealed record Need(long Branches, bool HasEventuality);

    sealed class BranchCounter
    {
        readonly Dictionary<Formula, Need> known = [];

        public Need Count(Formula formula) => known.TryGetValue(formula, out var need) ? need : known[formula] = CountOnce(formula);

        Need CountOnce(Formula formula) => formula switch
        {
            Knows knows => new(Count(knows.Body).Branches, false),
            AllPaths all => OfAllPaths(Count(all.Body)),
            Junction junction => CountJunction(junction),
            Until until => new(Branches(once: until.Left, allAlong: until.Right), true),
            Release release => new(
                Branches(once: release.Right, allAlong: release.Left),
                Count(release.Left).HasEventuality || Count(release.Right).HasEventuality),
            Constant or Literal => new(0, false),
            _ => throw formula.Unexpected(),
        };

        static Need OfAllPaths(Need body) => new(body.HasEventuality ? Math.Min(body.Branches + 1, Unbounded) : body.Branches, false);

        // One side must be violated once, the other at every point on the way, which has no bound.
        long Branches(Formula once, Formula allAlong) => Count(allAlong).Branches > 0 ? Unbounded : Count(once).Branches;

        Need CountJunction(Junction junction)
        {
            var needs = junction.Operands.Select(Count).ToList();
            long branches = junction is Conjunction ? needs.Max(need => need.Branches) : needs.Sum(need => need.Branches);
            return new(Math.Min(branches, Unbounded), needs.Exists(need => need.HasEventuality));
        }
    }
}
