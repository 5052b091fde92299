using PiisDsl.Language.Models;

namespace PiisDsl.Proofs;

/// <summary>
/// A view cannot say that some agent outside it holds what a flag of the environment stands for, but it can say that of the agent who set
/// the flag.
/// </summary>
internal static class LastWriters
{
    /// <summary>The environment's fields whose last writer may help a proof. It takes part only in steps that ask others.</summary>
    public static int[] WatchableFields(ModelShape model)
    {
        bool asksOthers = model.Templates.Any(template => template.Routines.Any(routine => routine.UsesOthers));
        if (!asksOthers || model.Environment is not { Fields: var fields })
            return [];
        return [.. Enumerable.Range(0, fields.Count)
            .Where(field => fields[field] is { Domain: BooleanDomain or EnumDomain, IsKeyed: false })];
    }
}
