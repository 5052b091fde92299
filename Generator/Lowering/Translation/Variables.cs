using PiisDsl.Language.Programs;
using static PiisDsl.Generator.Lowering.Nodes;

namespace PiisDsl.Generator.Lowering.Translation;

/// <summary>What the locals, parameters and receivers of one method stand for. Its lambdas and local functions see them too.</summary>
internal sealed class Variables(Linker linker, LoweredMethod lowered, Cursor here, AccessRules rules, CodeBuilder steps, Aliases aliases)
{
    readonly Dictionary<ISymbol, Binding> bindings = new(SymbolEqualityComparer.Default);

    /// <summary>The variables that may change after their declaration. Any other number or agent needs no register of its own.</summary>
    readonly HashSet<ISymbol> assigned = new(SymbolEqualityComparer.Default);

    Binding? receiver;

    /// <summary>What stands before each <c>?.</c> that is being lowered.</summary>
    public Stack<Binding> Accessed { get; } = new();

    /// <summary>The struct or object whose initializer is being lowered.</summary>
    public Storage? Initialized { get; set; }

    public LoweredMethod Owner => lowered;

    public Binding This => receiver ?? lowered.Signature.Enclosing?.This ?? throw here.Unbound();

    /// <summary>Binds a piece of the method, and notes which variables it assigns.</summary>
    public IOperation? Bind(SyntaxNode syntax)
    {
        var root = linker.Source.Bind(syntax, lowered.Member);
        foreach (var operation in root.Descendants())
        {
            var variable = (operation as ILocalReferenceOperation)?.Local
                ?? (ISymbol?)(operation as IParameterReferenceOperation)?.Parameter;
            if (variable is not null && operation.MayBeAssigned())
                assigned.Add(variable);
        }

        return root;
    }

    /// <summary>Gives a variable its first value.</summary>
    public void Declare(ISymbol variable, Code[] cells, Layout layout)
    {
        if (layout is ScalarLayout && !assigned.Contains(variable))
            bindings[variable] = new Known(steps.Pin(cells[0], layout, variable) with { Mark = null });
        else
            bindings[variable] = steps.Stored([.. cells.Select(steps.Storable)], layout, variable);
    }

    /// <summary>Lets a local stand for a variable, or for an object that no register can hold.</summary>
    public void Alias(ISymbol local, Binding target) => bindings[local] = aliases.Keep(target);

    public void DeclareParameters(IMethodSymbol method)
    {
        // Initializers may assign parameters too, and are bound later.
        if (method.MethodKind == MethodKind.Constructor)
            assigned.UnionWith(method.Parameters);
        if (method is { IsStatic: false, MethodKind: not (MethodKind.LocalFunction or MethodKind.AnonymousFunction) })
        {
            var self = lowered.Signature.Arguments[0] ?? new Known(TakeParameter(here.LayoutOf(method.ContainingType)));
            receiver = self is Storage storage ? Receive(storage, method.IsReadOnly) : self;
        }

        foreach (var parameter in method.Parameters)
        {
            var argument = lowered.Signature.Arguments[1 + parameter.Ordinal];
            if (argument is Known known)
                Declare(parameter, [known.Value], here.LayoutOf(parameter.Type));
            else if (argument is Storage storage)
                bindings[parameter] = Receive(storage, parameter.RefKind is RefKind.In or RefKind.RefReadOnlyParameter);
            else
                bindings[parameter] = argument ?? TakeValue(parameter);
            if (FieldFor(parameter) is { } field)
                steps.Assign(field, steps.Read(bindings[parameter]));
        }
    }

    /// <summary>Where an object keeps a parameter of its primary constructor. Initializers use that field too.</summary>
    Storage? FieldFor(IParameterSymbol parameter) =>
        parameter.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.Constructor, IsStatic: false }
        && This is Storage { Layout: ObjectLayout layout } self
        && layout.Fields.FirstOrDefault(part => parameter.IsSameAs(part.Storage.CapturedParameter()?.OriginalDefinition)) is { } found
            ? self.Part(found.Layout, found.Offset)
            : null;

    Binding TakeValue(IParameterSymbol parameter)
    {
        var group = steps.NewRegisters(here.Layouts.Of(parameter.Type) ?? throw here.UsesValueOf(parameter.Type, parameter), parameter);
        lowered.Parameters.AddRange(group.Indexes);
        group.IsFinal = group.Layout is ScalarLayout && !assigned.Contains(parameter);
        return group.IsFinal ? new Known(group.Storage.Load()) : group.Storage;
    }

    Storage Receive(Storage storage, bool isReadOnly)
    {
        var owner = storage.Owner == Signature.Passed ? TakeParameter(OwnerLayoutOf(storage)) : storage.Owner;
        var offset = storage.Offset is null ? null : TakeParameter(linker.Layouts.Integer);
        var keys = storage.Keys.Select((_, key) => TakeKey(storage.KeyLayouts[key])).ToValueList();
        return storage with { Owner = owner, Offset = offset, Keys = keys, Access = isReadOnly ? Access.ReadOnly : Access.Writable };
    }

    /// <summary>That of the nearest class that all possible owners have.</summary>
    Layout OwnerLayoutOf(Storage storage)
    {
        var owners = storage.Starts.Select(start => linker.Model.Components[start.Component].Type).ToList();
        return owners is [var first, ..]
            ? here.LayoutOf(first.SelfAndBases().First(basis => owners.TrueForAll(owner => owner.IsOrInherits(basis))))
            : linker.Layouts.Integer;
    }

    /// <summary>A receiver, or the owner or the offset of a variable. The caller has made sure that it is not null.</summary>
    Code TakeParameter(Layout layout)
    {
        var group = steps.NewRegisters(layout);
        (group.IsFinal, group.IsNeverNull) = (true, true);
        lowered.Parameters.Add(group.First);
        return group.Storage.Load();
    }

    Code TakeKey(Layout layout)
    {
        var key = TakeParameter(layout);
        linker.Registers.ReadBy(key)!.IsNeverNull = false;
        return key;
    }

    /// <summary>Those of the method that declares a local, parameter or local function.</summary>
    /// <remarks>An initializer can declare locals, and is lowered as part of the constructor.</remarks>
    public Variables DeclarerOf(ISymbol symbol) => FindDeclarer(symbol) ?? (symbol is ILocalSymbol { ContainingSymbol: not IMethodSymbol }
        ? this
        : throw here.Uses($"the captured '{symbol.Name}'", symbol.SourceLocation()));

    Variables? FindDeclarer(ISymbol symbol) => lowered.Member.IsSameAs(symbol.ContainingSymbol) || bindings.ContainsKey(symbol)
        ? this
        : lowered.Signature.Enclosing?.FindDeclarer(symbol);

    /// <summary>Null unless the expression is a local, a parameter or a receiver.</summary>
    public Binding? Find(IOperation operation) => operation switch
    {
        ILocalReferenceOperation { Local: { IsConst: false } local } => BindingOf(local),
        IParameterReferenceOperation { Parameter: var parameter } => Captured(parameter) ?? BindingOf(parameter),
        IConditionalAccessInstanceOperation => Accessed.Peek(),
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance } => This,
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ImplicitReceiver } => Initialized,
        _ => null,
    };

    Storage? Captured(IParameterSymbol parameter)
    {
        var field = FieldFor(parameter);
        if (field is not null && Layouts.HasCollections(field.Layout))
            aliases.NoteAccess(field, isReplaced: false);
        return field;
    }

    public Binding BindingOf(ISymbol variable)
    {
        var declarer = DeclarerOf(variable);
        if (declarer.bindings.TryGetValue(variable, out var binding))
        {
            // A local that holds an array or a queue still leads to the agent that it was taken from.
            if (binding is Storage { Owner: { } owner })
                rules.Follow(owner);
            if (binding is Storage { IsFound: { } isFound })
                steps.Emit(If(Not(isFound), here.GiveUpOn("the null that TryGetValue gives for a missing key")));
            return binding;
        }

        if (variable is not ILocalSymbol { IsRef: false } local)
            throw here.Unbound();
        var layout = here.Layouts.Of(local.Type) ?? throw here.UsesValueOf(local.Type, local);
        return declarer.Allocate(local, layout);
    }

    Binding Allocate(ILocalSymbol local, Layout layout) => bindings[local] = steps.NewRegisters(layout, local).Storage;
}
