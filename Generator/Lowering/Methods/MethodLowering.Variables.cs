using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using PiisDsl.Generator.Reading;
using PiisDsl.Language.Programs;

namespace PiisDsl.Generator.Lowering.Methods;

internal sealed partial class MethodLowering
{
    readonly Dictionary<ISymbol, Binding> variables = new(SymbolEqualityComparer.Default);

    /// <summary>The variables that may change after their declaration. Any other number or agent needs no register of its own.</summary>
    readonly HashSet<ISymbol> assigned = new(SymbolEqualityComparer.Default);

    Binding? receiver;

    Binding This => receiver ?? signature.Enclosing?.This ?? throw Uses(UnboundCode);

    static bool MayBeAssigned(IOperation reference) => reference.Parent switch
    {
        IAssignmentOperation assignment => assignment.Target == reference,
        IArgumentOperation argument => argument.Parameter?.RefKind != RefKind.None,
        IVariableInitializerOperation { Parent: IVariableDeclaratorOperation declarator } => declarator.Symbol.IsRef,
        ITupleOperation tuple => MayBeAssigned(tuple),
        IIncrementOrDecrementOperation or IDeclarationExpressionOperation => true,
        _ => false,
    };

    void NoteAssignments(IOperation? root)
    {
        foreach (var operation in root.Descendants())
        {
            var variable = (operation as ILocalReferenceOperation)?.Local
                ?? (ISymbol?)(operation as IParameterReferenceOperation)?.Parameter;
            if (variable is not null && MayBeAssigned(operation))
                assigned.Add(variable);
        }
    }

    RegisterGroup NewRegisters(Layout layout, ISymbol? variable = null)
    {
        linker.Size.Spend(layout.Width);
        var syntax = variable is null ? at : source.SyntaxOf(variable);
        var group = registers.Add(layout, variable?.Name, this, context.SweepDepth, syntax);
        Locals.Add(group);
        return group;
    }

    Storage Temporary(Layout layout) => NewRegisters(layout).Storage;

    /// <summary>Runs the code now, and gives stable code for its value.</summary>
    Code Pin(Code value, Layout layout, ISymbol? variable = null)
    {
        if (value is Sequence { Items: [.., var last] items } && registers.IsStable(last))
        {
            steps.AddRange(items);
            value = last;
        }

        if (registers.IsStable(value))
        {
            // A trace names an intermediate value after the first variable that has it.
            if (variable is not null && registers.ReadBy(value) is { Name: null, Layout: ScalarLayout } holder && holder.Owner == this)
                (holder.Name, holder.Syntax) = (variable.Name, source.SyntaxOf(variable));
            return value;
        }

        var group = NewRegisters(layout, variable);
        group.IsFinal = true;
        Emit(group.Storage.Store(0, value));
        return group.Storage.Load();
    }

    Code[] Pin(Code[] cells, Layout layout) => layout is ScalarLayout ? [Pin(cells[0], layout)] : cells;

    /// <summary>Gives stable cells for temporary storage that nothing will write again.</summary>
    Code[] Seal(Storage temporary)
    {
        registers[temporary.Starts[0].Index].IsFinal = true;
        return [.. Enumerable.Range(0, temporary.Layout.Width).Select(temporary.Load)];
    }

    Storage Stored(Code[] cells, Layout layout, ISymbol? variable = null)
    {
        var storage = NewRegisters(layout, variable).Storage;
        for (int cell = 0; cell < cells.Length; cell++)
            Emit(storage.Store(cell, cells[cell]));
        return storage;
    }

    Binding Hold(Code[] cells, Layout layout) => layout is ScalarLayout ? new Known(Pin(cells[0], layout)) : new Copy(layout, cells);

    /// <summary>Gives a variable its first value.</summary>
    void Declare(ISymbol variable, Code[] cells, Layout layout)
    {
        if (layout is ScalarLayout && !assigned.Contains(variable))
            variables[variable] = new Known(Pin(cells[0], layout, variable) with { Mark = null });
        else
            variables[variable] = Stored([.. cells.Select(Storable)], layout, variable);
    }

    Code Storable(Code value) => value is SharedEnvironment or Sequence { Items: [.., SharedEnvironment] }
        ? throw Uses("the environment as a value that may change or be returned")
        : value;

    void DeclareParameters(IMethodSymbol method)
    {
        if (method is { IsStatic: false, MethodKind: not (MethodKind.LocalFunction or MethodKind.AnonymousFunction) })
        {
            var self = signature.Arguments[0] ?? new Known(TakeParameter(LayoutOf(method.ContainingType), isNeverNull: true));
            receiver = self is Storage storage ? Receive(storage, method.IsReadOnly) : self;
        }

        foreach (var parameter in method.Parameters)
        {
            switch (signature.Arguments[1 + parameter.Ordinal])
            {
                case Storage storage:
                    variables[parameter] = Receive(storage, parameter.RefKind is RefKind.In or RefKind.RefReadOnlyParameter);
                    break;
                case Known known:
                    Declare(parameter, [known.Value], LayoutOf(parameter.Type));
                    break;
                case null:
                    variables[parameter] = TakeValue(parameter);
                    break;
                case var other:
                    variables[parameter] = other;
                    break;
            }
        }
    }

    Binding TakeValue(IParameterSymbol parameter)
    {
        var group = NewRegisters(layouts.Of(parameter.Type) ?? throw Uses(ValueOfType(parameter.Type), parameter), parameter);
        Parameters.AddRange(Enumerable.Range(group.First, group.Layout.Width));
        group.IsFinal = group.Layout is ScalarLayout && !assigned.Contains(parameter);
        return group.IsFinal ? new Known(group.Storage.Load()) : group.Storage;
    }

    Storage Receive(Storage storage, bool isReadOnly)
    {
        var owner = storage.Owner == Signature.Passed ? TakeParameter(OwnerLayoutOf(storage), isNeverNull: true) : storage.Owner;
        var offset = storage.Offset is null ? null : TakeParameter(layouts.Integer, isNeverNull: true);
        return storage with { Owner = owner, Offset = offset, Access = isReadOnly ? Access.ReadOnly : Access.Writable };
    }

    /// <summary>That of the nearest class that all possible owners have.</summary>
    Layout OwnerLayoutOf(Storage storage)
    {
        var owners = storage.Starts.Select(start => linker.Model.Components[start.Component].Type).ToList();
        return owners is [var first, ..]
            ? LayoutOf(first.SelfAndBases().First(basis => owners.TrueForAll(owner => owner.IsOrInherits(basis))))
            : layouts.Integer;
    }

    Code TakeParameter(Layout layout, bool isNeverNull)
    {
        var group = NewRegisters(layout);
        (group.IsFinal, group.IsNeverNull) = (true, isNeverNull);
        Parameters.Add(group.First);
        return group.Storage.Load();
    }

    /// <summary>The lowering of the method that declares a local, parameter or local function.</summary>
    MethodLowering DeclarerOf(ISymbol symbol)
    {
        for (var candidate = this; candidate is not null; candidate = candidate.signature.Enclosing)
        {
            if (candidate.Member.IsSameAs(symbol.ContainingSymbol) || candidate.variables.ContainsKey(symbol))
                return candidate;
        }

        // An initializer can declare locals, and is lowered as part of the constructor.
        return symbol is ILocalSymbol { ContainingSymbol: not IMethodSymbol } ? this : throw Uses($"the captured '{symbol.Name}'", symbol);
    }

    Binding BindingOf(ISymbol variable)
    {
        var declarer = DeclarerOf(variable);
        if (declarer.variables.TryGetValue(variable, out var binding))
        {
            // A local that holds an array or a queue still leads to the agent that it was taken from.
            if (binding is Storage { Owner: { } owner })
                Follow(owner);
            return binding;
        }

        if (variable is not ILocalSymbol { IsRef: false } local)
            throw Uses(UnboundCode);
        var layout = layouts.Of(local.Type) ?? throw Uses(ValueOfType(local.Type), local);
        return declarer.variables[variable] = declarer.NewRegisters(layout, local).Storage;
    }

    void Declaration(IVariableDeclaratorOperation declarator)
    {
        var local = declarator.Symbol;
        if (local.IsConst)
            return;
        if (declarator.GetVariableInitializer()?.Value is not { } value)
        {
            BindingOf(local);
        }
        else if (local.IsRef)
        {
            variables[local] = Keep(Refer(value) with { Access = local.RefKind == RefKind.Ref ? Access.Writable : Access.ReadOnly });
        }
        else if (layouts.Of(local.Type) is { } layout)
        {
            Declare(local, Evaluate(value), layout);
        }
        else
        {
            if (value is IInvocationOperation call)
                At(call, () => RequireAwaited(call));
            variables[local] = IsObject(local.Type) ? Keep(BindObject(value)) : throw Uses(ValueOfType(local.Type), local);
        }
    }
}
