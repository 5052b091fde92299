namespace PiisDsl.Generator.Reading;

/// <summary>Finds the code of members whose source is in this compilation.</summary>
internal sealed class Bodies(Compilation compilation, CancellationToken cancellation)
{
    readonly Dictionary<SyntaxTree, SemanticModel> models = [];
    List<INamedTypeSymbol>? types;

    /// <summary>A field, or an auto-property whose declaration is at hand.</summary>
    public static bool IsStored(ISymbol member) =>
        member is IFieldSymbol
        || (member is IPropertySymbol { DeclaringSyntaxReferences.IsEmpty: false } property && property.IsAutoProperty());

    /// <summary>Outermost first, and without recursion, since a long sum is a deep tree.</summary>
    public static List<IOperation> Executed(IOperation body)
    {
        var operations = new List<IOperation>();
        for (var stack = new Stack<IOperation>([body]); stack.Count > 0;)
        {
            var operation = stack.Pop();
            operations.Add(operation);
            foreach (var child in operation.ChildOperations.Reverse())
            {
                if (child is not INameOfOperation)
                    stack.Push(child);
            }
        }

        return operations;
    }

    /// <summary>The member's code, if it has any, is in this compilation.</summary>
    public bool IsReadable(ISymbol member) => member.IsDeclaredIn(compilation) && !member.IsExtern;

    /// <summary>The methods of this compilation that a virtual call of one of its methods may run instead.</summary>
    public IEnumerable<ISymbol> Overrides(IMethodSymbol method)
    {
        if (!IsReadable(method) || !(method.IsVirtual || method.IsAbstract || method.IsOverride))
            return [];
        types ??= [.. compilation.DeclaredTypes(cancellation)];
        var definition = method.OriginalDefinition;
        var overrides =
            from type in types
            from level in type.SelfAndBases().Concat(type.AllInterfaces)
            where level.OriginalDefinition.IsSameAs(definition.ContainingType)
            from declared in level.GetMembers(method.Name)
            where declared.OriginalDefinition.IsSameAs(definition)
            select (type.FindImplementationForInterfaceMember(declared) ?? declared).OverrideIn(type);
        return overrides.Where(other => !other.OriginalDefinition.IsSameAs(definition));
    }

    /// <summary>A method's body, or the initializer of a field or a property.</summary>
    public IOperation? Of(ISymbol member)
    {
        var definition = member.OriginalDefinition;
        var declaration = ((definition as IMethodSymbol)?.PartialImplementationPart ?? definition).Declaration(cancellation);
        bool isCode = declaration is BaseMethodDeclarationSyntax or AccessorDeclarationSyntax or ArrowExpressionClauseSyntax;
        return Bind(isCode ? declaration : declaration.Initializer());
    }

    /// <summary>Null for code of another compilation.</summary>
    public IOperation? Bind(SyntaxNode? code) =>
        code is not null && compilation.ContainsSyntaxTree(code.SyntaxTree) ? ModelOf(code).GetOperation(code, cancellation) : null;

    public SemanticModel ModelOf(SyntaxNode node)
    {
        if (!models.TryGetValue(node.SyntaxTree, out var model))
            models[node.SyntaxTree] = model = compilation.GetSemanticModel(node.SyntaxTree);
        return model;
    }
}
