using PiisDsl.Language.Models;

namespace PiisDsl.Language.Formulas;

/// <summary>Which numbers of agents a spec may be fixed to.</summary>
internal static class SizeRule
{
    public const int MostAgents = 10_000;

    // With two agents, "the other one" gives away much that stays hidden in any larger system.
    const int SmallestTelling = 3;

    /// <summary>Why the sentence cannot be checked with that many agents, or null if it can.</summary>
    public static string? FindComplaint(Sentence sentence, ModelShape model, int agents)
    {
        int smallest = Cutoff.Smallest(sentence, model).Sum();
        if (HasOneSize(model) && agents != smallest)
            return $"The Instances of its templates fix the number of agents of {model.Name} at {smallest}, so it cannot be {agents}.";
        if (agents > MostAgents)
            return "A system has at most 10,000 agents.";
        string needed = smallest == 1 ? "1 agent" : $"{smallest} agents";
        return agents < smallest
            ? $"This spec needs at least {needed}, not {agents}: its variables are distinct agents, and every template has its own."
            : null;
    }

    /// <summary>A small size that fits.</summary>
    public static int Suggest(Sentence? sentence, ModelShape model)
    {
        int[] smallest = sentence is null ? Cutoff.OneOfEach(model) : Cutoff.Smallest(sentence, model);
        return HasOneSize(model) ? smallest.Sum() : Math.Max(smallest.Sum(), SmallestTelling);
    }

    static bool HasOneSize(ModelShape model) => model.Templates.All(template => template.Instances is not null);
}
