using PiisDsl.Generator.Lowering;
using PiisDsl.Language.Models;

namespace PiisDsl.Analyzers.Effects;

/// <summary>Reports the effects that actions, guards, propositions and initial states must not have.</summary>
/// <param name="home">The type under analysis. An editor shows only what is reported inside it.</param>
internal sealed class EffectRules(
    INamedTypeSymbol? home, Compilation compilation, Action<Diagnostic> report, CancellationToken cancellation)
{
    readonly Bodies bodies = new(compilation, cancellation);
    readonly HashSet<ISymbol> checkedPropositions = new(SymbolEqualityComparer.Default);
    readonly List<Diagnostic> reported = [];

    enum MayWrite
    {
        Nothing,
        OwnState,
        Everything,
    }

    public static DiagnosticDescriptor[] All =>
    [
        Catalogue.MutableStatic, Catalogue.OutsideWorld, Catalogue.WritesState, Catalogue.SyncWrites,
        Catalogue.NotKnownPure, Catalogue.OneAtomicStep, Catalogue.RecordIdentity,
    ];

    public void CheckComponent(ComponentReading component)
    {
        foreach (var member in component.Fields.Select(field => field.Declared).Append(component.Constructor).OfType<ISymbol>())
            Check(component, member, "The initial state", MayWrite.Everything);

        foreach (var routine in component.Routines)
        {
            string name = $"The {(routine.Shape.IsHandler ? "handler" : "action")} '{routine.Method.Name}'";
            Check(component, routine.Method, name, routine.Shape.Kind == RoutineKind.Sync ? MayWrite.OwnState : MayWrite.Everything);
            if (routine.Guard is not { } guard)
                continue;

            var namedAt = routine.Attribute.Argument("When")?.GetLocation();
            if (guard.IsStatic && KnownMembers.IsMutableStorage(guard) && namedAt is not null)
                Report(new Effect(EffectKind.MutableStatic, guard.KnownName(), namedAt, null), name, MayWrite.Nothing);
            else
                Check(component, CodeOf(guard), $"The guard '{guard.Name}'", MayWrite.Nothing, namedAt);
        }
    }

    public void CheckProposition(ComponentReading component, int index, Location namedAt)
    {
        // An element of an array and a part of a collection run none of the user's code.
        if (component.Shape.Propositions[index] is { Element: not null } or { IsKeyed: true })
            return;

        var proposition = component.PropositionPaths[index].Path[^1];
        if (checkedPropositions.Add(proposition))
            Check(component, CodeOf(proposition), $"The proposition '{proposition.Name}'", MayWrite.Nothing, namedAt);
    }

    static ISymbol? CodeOf(ISymbol member) => member is IPropertySymbol property ? property.Getter() : member as IMethodSymbol;

    static (DiagnosticDescriptor Rule, string Advice)? Judge(EffectKind kind, MayWrite mayWrite) => (kind, mayWrite) switch
    {
        (EffectKind.MutableStatic, _) => (Catalogue.MutableStatic, "It is static and can change, and the checker sees only the state of "
            + "instances. Make it const or readonly, or keep what agents share in an [Environment]."),
        (EffectKind.ChangesStaticObject, _) => (Catalogue.MutableStatic, "This changes a static object, and the checker sees only the "
            + "state of instances. Keep what agents share in the fields of an [Environment]."),
        (EffectKind.Clock, _) => (Catalogue.OutsideWorld, "The checker cannot repeat what depends on the clock. "
            + "Model a timeout as an action."),
        (EffectKind.Randomness, _) => (Catalogue.OutsideWorld, "The checker would see just one random outcome. "
            + "Give an action a parameter instead, and every value is checked."),
        (EffectKind.InputOutput, _) => (Catalogue.OutsideWorld, "The checker runs this code at any time, or not at all, "
            + "so it cannot do I/O. Model input as an action's parameter, and remove output."),
        (EffectKind.Interleaving, _) => (Catalogue.OneAtomicStep, "An action is one atomic step, so nobody else moves here, and no race "
            + "is found. Split it into several actions, or await Step.Next() where others may move, and model a lock as state."),
        (EffectKind.UnknownCode, _) => (Catalogue.NotKnownPure, "That is not known to be pure, and a verdict is wrong if it keeps state "
            + "or reads any outside the model. Move its source into this project or, if it is pure, suppress this warning."),
        (EffectKind.PerhapsOutside, _) => (Catalogue.NotKnownPure, "That may be state outside the model, which the checker does not see. "
            + "Change only copies and the state of instances, and keep what agents share in an [Environment]."),
        (EffectKind.RecordIdentity, _) => (Catalogue.RecordIdentity, "A record class is state as a value, so the checker cannot tell two "
            + "equal ones apart. Compare with ==, and give the record a version if they must differ."),
        (_, MayWrite.Nothing) => (Catalogue.WritesState, "It may only read the state. Move the change into an action."),
        (EffectKind.WritesEnvironment, MayWrite.OwnState) => (Catalogue.SyncWrites, "All agents take a sync action at once, "
            + "so they may only read the environment. Give the environment a [Sync] action of the same name that makes the change."),
        _ => null,
    };

    static bool Encloses(Location outer, Location inner) =>
        outer.SourceTree == inner.SourceTree && outer.SourceSpan.Contains(inner.SourceSpan);

    static bool Covers(Diagnostic earlier, DiagnosticDescriptor rule, Location location) => rule.Equals(Catalogue.NotKnownPure)
        ? Encloses(earlier.Location, location) || (earlier.Id != rule.Id && Encloses(location, earlier.Location))
        : earlier.Id == rule.Id && Encloses(earlier.Location, location);

    bool IsHome(Location location) => home is not null && home.DeclaringSyntaxReferences.Any(part =>
        part.SyntaxTree == location.SourceTree && part.Span.Contains(location.SourceSpan));

    void Check(ComponentReading component, ISymbol? code, string name, MayWrite mayWrite, Location? namedAt = null)
    {
        var effects = code is null ? [] : new EffectFinder(component.Type, bodies, IsHome, cancellation).Find(code, namedAt);
        bool mayMakeGuids = component.Routines.Any(routine => routine.Method.IsSameAs(code) && routine.Shape.Kind == RoutineKind.Async);

        // A doubt adds nothing to a certain mistake in the same place, so the certain ones come first.
        foreach (var effect in effects.OrderBy(effect => effect.Kind is EffectKind.UnknownCode or EffectKind.PerhapsOutside))
        {
            if (!mayMakeGuids || effect is not { Kind: EffectKind.Randomness, Subject: "Guid.NewGuid" })
                Report(effect, name, mayWrite);
        }
    }

    void Report(Effect effect, string name, MayWrite mayWrite)
    {
        // Random.Shared.Next() is one mistake, and so is a helper that several actions call.
        if (Judge(effect.Kind, mayWrite) is not var (rule, advice) || reported.Exists(earlier => Covers(earlier, rule, effect.Location)))
            return;

        string verb = effect.Kind is EffectKind.WritesOwnState or EffectKind.WritesEnvironment ? "writes" : "uses";
        var helper = effect.Helper?.Declared();
        string place = helper is null ? "" : $" in '{helper.ToDisplayString(SymbolDisplayFormat.CSharpShortErrorMessageFormat)}'";
        var diagnostic = rule.At(effect.Location, $"{name} {verb} '{effect.Subject}'{place}. {advice}");
        reported.Add(diagnostic);
        report(diagnostic);
    }
}
