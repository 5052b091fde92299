using PiisDsl.Language.Models;

namespace PiisDsl.Proofs;

/// <summary>
/// A view cannot say that some agent outside it holds what a flag of the environment stands for, but it can say that of the agent who set
/// the flag.
/// </summary>
internal static class LastWriters
{
    /// <summary>The fields of the environment whose last writer may help a proof. It takes part only in steps that ask the others.</summary>
    public static int[] WatchableFields(ModelShape model)
    {
        if (model.Environment is not { } environment || !model.Templates.Any(template => template.Routines.Any(routine => routine.UsesOthers)))
            return [];
        return [.. Enumerable.Range(0, environment.Fields.Count).Where(field => environment.Fields[field].Domain is BooleanDomain or EnumDomain)];
    }
}
