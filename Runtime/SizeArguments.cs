using PiisDsl.Language.Models;
using PiisDsl.Proofs;
using PiisDsl.Reports;
using PiisDsl.Running;

namespace PiisDsl;

/// <summary>Checks the sizes that callers ask for.</summary>
internal static class SizeArguments
{
    public static int CheckTotal(int agents, int[] smallest, ModelShape model)
    {
        if (Sizes.AreFixed(model))
            CheckExactly(agents, Sizes.Total(smallest), "agent");
        CheckAtLeast(agents, Sizes.Total(smallest), "agent");
        CheckAtMost(agents);
        return agents;
    }

    public static int[] CheckSplit(IReadOnlyList<int> agents, int[] smallest, ModelShape model)
    {
        ArgumentNullException.ThrowIfNull(agents);
        int[] split = [.. agents];
        if (split.Length != smallest.Length)
        {
            string templates = Phrases.List([.. model.Templates.Select(template => template.Name)]);
            throw new ArgumentException($"Give one number for each template of {model.Name}: {templates}.", nameof(agents));
        }

        for (int template = 0; template < split.Length; template++)
        {
            string noun = $"{model.Templates[template].Name} agent";
            if (model.Templates[template].Instances is { } instances)
                CheckExactly(split[template], instances, noun);
            CheckAtLeast(split[template], smallest[template], noun);
        }

        CheckAtMost(split.Sum(count => (long)count));
        return split;
    }

    static void CheckExactly(int agents, int instances, string noun)
    {
        if (agents != instances)
            throw new ArgumentOutOfRangeException(
                nameof(agents), agents, $"Instances fixes the system at {Phrases.Counted(instances, noun)}.");
    }

    static void CheckAtLeast(int agents, int least, string noun)
    {
        if (agents >= least)
            return;
        string need = $"The system needs at least {Phrases.Counted(least, noun)}: one for each variable, and one or more of each template.";
        throw new ArgumentOutOfRangeException(nameof(agents), agents, need);
    }

    static void CheckAtMost(long agents)
    {
        if (agents <= Limits.MostAgents)
            return;
        string most = Phrases.Counted(Limits.MostAgents, "agent");
        throw new ArgumentOutOfRangeException(
            nameof(agents), agents, $"A system can have at most {most}. Verify() without a size covers every size.");
    }
}
