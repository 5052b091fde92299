using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation;

/// <summary>
/// Arrays, queues and objects lie in place, so to put a new one in a field overwrites the old one. That is right only if nothing still
/// holds the old one, which this makes sure of.
/// </summary>
internal sealed class Aliases(Linker linker, LoweredMethod lowered, Cursor here, CodeBuilder steps)
{
    /// <summary>The arrays, queues and objects that the current statement has reached.</summary>
    readonly HashSet<Part> reached = [];

    /// <summary>Those that a local or a loop may hold on to.</summary>
    readonly HashSet<Part> kept = [];

    /// <summary>Where the member of a component, or the local, starts that a cell lies in.</summary>
    public Start WholeOf(Start start) => start with
    {
        Index = start.Component < 0
            ? linker.Registers[start.Index].First
            : linker.Model.Components[start.Component].Fields.Last(member => member.Offset <= start.Index).Offset,
    };

    public Binding Keep(Binding binding)
    {
        if ((binding as Storage ?? (binding as Closure)?.Receiver) is Storage storage)
            kept.UnionWith(PartsOf(storage, [storage.Layout]));
        return binding;
    }

    /// <summary>What the statement before has reached is let go, unless it was kept.</summary>
    public void StartStatement() => reached.Clear();

    public void KeepReached() => kept.UnionWith(reached);

    public void NoteAwait()
    {
        foreach (var part in reached.Concat(kept))
        {
            lowered.HeldAcrossAwaits[part] =
                here.BadAwait($"holds {NounFor(part.Type)} across an await, so no step may replace it; change it in place");
        }
    }

    public void NoteReplacement(Storage target)
    {
        var parts = PartsOf(target, SelfAndParts(target.Layout)).ToList();
        bool isHeld = kept.Any(held => parts.Exists(held.MayBe));
        if (isHeld || (SelfAndParts(target.Layout).Any(part => part is QueueLayout) && here.Context.SweepDepth > 0))
            throw here.Uses($"{NounFor(target.Layout.Type)} while it is replaced");
        lowered.Replaced.UnionWith(parts);
    }

    /// <summary>The value of a key that is removed stays where it is until the step ends.</summary>
    public void NoteRemoval(Storage value)
    {
        if (Layouts.HasCollections(value.Layout))
            lowered.Replaced.UnionWith(PartsOf(value, SelfAndParts(value.Layout)));
    }

    public void NoteAccess(Storage member, bool isReplaced)
    {
        reached.UnionWith(PartsOf(member, [member.Layout]));
        if (here.Context.IsCreating && !isReplaced)
            RequireCreated(member);
    }

    /// <summary>In a constructor, whether the member is no longer null.</summary>
    public Storage IsCreated(Storage member) =>
        linker.Shared((nameof(IsCreated), member.Starts.Take(1).ToValueList(), member.Layout), linker.Layouts.Boolean).Storage;

    public void RequireCreated(Storage member)
    {
        if (member.Layout is NullableLayout { Value: ObjectLayout })
            return;
        if (member.Layout is NullableLayout or (StructLayout and not ObjectLayout))
            throw here.Uses("a struct with an array or a queue");
        steps.Emit(If(Not(IsCreated(member).Load()), here.GiveUpOn($"{NounFor(member.Layout.Type)} that is still null")));
    }

    public void RequireToOutlast(Invoke call)
    {
        if (reached.Count + kept.Count == 0)
            return;
        Part[] held = [.. reached, .. kept];
        here.Require(
            () => !linker.CalledBy(call).Exists(callee => callee.Replaced.Any(part => Array.Exists(held, part.MayBe))),
            $"{NounFor(held[^1].Type)} while a call replaces it");
    }

    static string NounFor(ITypeSymbol type) => type is { TypeKind: TypeKind.Class, DeclaringSyntaxReferences.IsEmpty: false }
        ? $"an instance of '{type.Name}'"
        : type.CollectionName() is null or "Queue" ? "an array or a queue" : "a collection";

    static IEnumerable<Layout> SelfAndParts(Layout layout) => (layout switch
    {
        StructLayout structure => structure.Fields.SelectMany(field => SelfAndParts(field.Layout)),
        NullableLayout nullable => SelfAndParts(nullable.Value),
        ArrayLayout array => SelfAndParts(array.Element),
        KeyedLayout { Value: { } value } => SelfAndParts(value),
        _ => [],
    }).Prepend(layout);

    IEnumerable<Part> PartsOf(Storage storage, IEnumerable<Layout> layouts) =>
        from start in storage.Starts
        from layout in layouts
        select new Part(WholeOf(start), layout.Type, storage.Owner is null || storage.Owner == linker.MemberOf(here.Context.Caller));
}
