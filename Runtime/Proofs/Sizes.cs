using PiisDsl.Language.Formulas;
using PiisDsl.Language.Models;
using PiisDsl.Symbolic;

namespace PiisDsl.Proofs;

/// <summary>A system's size is its number of agents of each template.</summary>
internal static class Sizes
{
    public static int Total(int[] agents)
    {
        int total = 0;
        foreach (int count in agents)
            total += count;
        return total;
    }

    /// <summary>Every template has a fixed number of instances, so the model has one system.</summary>
    public static bool AreFixed(ModelShape model) => model.Templates.FindIndex(template => template.Instances is null) < 0;

    /// <summary>Every way to share a total among the templates that gives none less than the least, and fixed ones no more.</summary>
    public static IEnumerable<int[]> Splits(ModelShape model, int[] least, int total) =>
        least.Length == 1 ? new[] { new[] { total } } : Splits(model, least, spare: total - Total(least), template: 0);

    /// <summary>The smallest system, and then ever larger ones, for which the templates take turns to get an agent.</summary>
    public static IEnumerable<int[]> Growing(ModelShape model, int[]? smallest = null)
    {
        int[] agents = smallest ?? Cutoff.OneOfEach(model);
        yield return agents;
        for (int template = 0; !AreFixed(model); template = (template + 1) % agents.Length)
        {
            if (model.Templates[template].Instances is null)
                yield return agents = WithOneMore(agents, template);
        }
    }

    /// <summary>Splits a family by its rarest open template: exactly as many of its agents as now, or at least one more.</summary>
    public static (Family Exactly, Family More) Split(Family family)
    {
        int chosen = Array.IndexOf(family.IsOpen, true);
        for (int template = chosen; template < family.Agents.Length; template++)
        {
            if (family.IsOpen[template] && family.Agents[template] < family.Agents[chosen])
                chosen = template;
        }

        bool[] withoutChosen = [.. family.IsOpen];
        withoutChosen[chosen] = false;
        return (new Family(family.Agents, withoutChosen), new Family(WithOneMore(family.Agents, chosen), family.IsOpen));
    }

    public static int[] WithOneMore(int[] agents, int template)
    {
        int[] more = [.. agents];
        more[template]++;
        return more;
    }

    static IEnumerable<int[]> Splits(ModelShape model, int[] agents, int spare, int template)
    {
        bool isLast = template == agents.Length - 1;
        int most = model.Templates[template].Instances is null ? spare : 0;
        for (int share = most; share >= (isLast ? spare : 0); share--)
        {
            int[] split = [.. agents];
            split[template] += share;
            foreach (int[] whole in isLast ? [split] : Splits(model, split, spare - share, template + 1))
                yield return whole;
        }
    }
}
