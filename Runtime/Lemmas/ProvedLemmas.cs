using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using PiisDsl.Execution;
using PiisDsl.Symbolic;

namespace PiisDsl.Lemmas;

/// <summary>Keeps the lemmas of a model that have been proved, together with the absence of faults, for its other specs.</summary>
internal static class ProvedLemmas
{
    static readonly ConditionalWeakTable<Behaviour, ConcurrentDictionary<string, Cube[]>> ByModel = [];

    /// <summary>Null if nothing has been proved of these views.</summary>
    public static Cube[]? Recall(Behaviour model, VariableOrder views) => ByModel.GetOrCreateValue(model).GetValueOrDefault(views.Key);

    public static void Remember(Behaviour model, VariableOrder views, Cube[] lemmas) => ByModel.GetOrCreateValue(model)[views.Key] = lemmas;
}
