using PiisDsl.Language.Models;

namespace PiisDsl.Language.Formulas;

/// <summary>
/// The system that settles all sizes when agents share nothing but sync actions, as a number of agents for each template.
/// docs/verdicts.md has the argument.
/// </summary>
internal static class Cutoff
{
    const long Unbounded = int.MaxValue;

    /// <summary>The smallest system that the sentence speaks of: an agent for each variable, and one or more of each template.</summary>
    public static int[] Smallest(Sentence sentence, ModelShape model)
    {
        int[] agents = OneOfEach(model);
        foreach (var variable in sentence.Variables)
            agents[variable.Template] = Math.Max(agents[variable.Template], variable.Agent + 1);
        return agents;
    }

    public static int[] OneOfEach(ModelShape model)
    {
        int[] agents = new int[model.Templates.Count];
        for (int template = 0; template < agents.Length; template++)
            agents[template] = 1;
        return agents;
    }

    /// <summary>The cutoff k + s·b, or null if agents interact or b has no bound.</summary>
    public static int[]? For(Sentence sentence, LinkedModel model, bool fair)
    {
        if (model.Interacts)
            return null;
        long syncActions = fair ? Math.Min(model.CountSyncActions(includeOptional: false), Unbounded) : 0;
        long refusers = syncActions == 0 ? 0 : syncActions * new BranchCounter().Count(sentence.Body).Branches;
        return WithRefusers(Smallest(sentence, model.Shape), refusers);
    }

    /// <summary>A deadlock survives dropping every agent but one refuser of each sync action.</summary>
    public static int[]? ForDeadlock(LinkedModel model) => model.Interacts
        ? null
        : WithRefusers(new int[model.Shape.Templates.Count], Math.Max(1, model.CountSyncActions(includeOptional: true)));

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

        public Need Count(Formula formula)
        {
            if (!known.TryGetValue(formula, out var need))
                known[formula] = need = CountOnce(formula);
            return need;
        }

        Need CountOnce(Formula formula) => formula switch
        {
            Knows knows => new(Count(knows.Body).Branches, false),
            AllPaths all => OfAllPaths(Count(all.Body)),
            Junction junction => CountJunction(junction),
            Until until => new(Branches(once: until.Left, allAlong: until.Right), true),
            Release release => new(
                Branches(once: release.Right, allAlong: release.Left),
                Count(release.Left).HasEventuality || Count(release.Right).HasEventuality),
            _ => new(0, false),
        };

        static Need OfAllPaths(Need body) => new(body.HasEventuality ? Sum(body.Branches, 1) : body.Branches, false);

        static long Sum(long left, long right) => Math.Min(left + right, Unbounded);

        // One side must be violated once, the other at every point on the way, which has no bound.
        long Branches(Formula once, Formula allAlong) => Count(allAlong).Branches > 0 ? Unbounded : Count(once).Branches;

        Need CountJunction(Junction junction)
        {
            long branches = 0;
            bool hasEventuality = false;
            foreach (var operand in junction.Operands)
            {
                var need = Count(operand);
                branches = junction is Conjunction ? Math.Max(branches, need.Branches) : Sum(branches, need.Branches);
                hasEventuality |= need.HasEventuality;
            }

            return new(branches, hasEventuality);
        }
    }
}
