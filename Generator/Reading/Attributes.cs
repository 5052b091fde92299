namespace PiisDsl.Generator.Reading;

/// <summary>Recognises attributes and finds their arguments, in symbols and in source.</summary>
internal static class Attributes
{
    public const string Template = "PiisDsl.TemplateAttribute";
    public const string Environment = "PiisDsl.EnvironmentAttribute";
    public const string Composition = "PiisDsl.CompositionAttribute";
    public const string Spec = "PiisDsl.SpecAttribute";
    public const string Between = "PiisDsl.BetweenAttribute";
    public const string Capacity = "PiisDsl.CapacityAttribute";
    public const string Hidden = "PiisDsl.HiddenAttribute";
    public const string Visible = "PiisDsl.VisibleAttribute";
    public const string VerifySpecs = "PiisDsl.VerifySpecsAttribute";

    public static bool Is(this AttributeData attribute, string fullName) =>
        attribute.AttributeClass is { } type && fullName.EndsWith(type.Name, StringComparison.Ordinal) && type.DottedName() == fullName;

    public static AttributeData? FindAttribute(this ISymbol symbol, string fullName) =>
        symbol.GetAttributes().FirstOrDefault(attribute => attribute.Is(fullName));

    public static bool HasAttribute(this ISymbol symbol, string fullName) => symbol.FindAttribute(fullName) is not null;

    /// <summary>Looks wherever an attribute for a stored member can stand.</summary>
    public static AttributeData? FindStateAttribute(this IFieldSymbol field, string fullName)
    {
        IEnumerable<ISymbol> carriers = [field.CapturedParameter() ?? (ISymbol)field];
        if (field.AssociatedSymbol is IPropertySymbol property)
        {
            // On a positional record, an attribute without a target lands on the constructor's parameter.
            var positional = property.ContainingType.InstanceConstructors.SelectMany(constructor => constructor.Parameters)
                .Where(parameter => parameter.Locations.SequenceEqual(property.Locations));
            carriers = [field, .. positional, .. property.SelfAndOverridden()];
        }

        return carriers.Select(carrier => carrier.FindAttribute(fullName)).FirstOrDefault(found => found is not null);
    }

    public static TypeRole Role(this ITypeSymbol type) =>
        type.TypeKind is not (TypeKind.Class or TypeKind.Struct) ? TypeRole.None
        : type.HasAttribute(Template) ? TypeRole.Template
        : type.HasAttribute(Environment) ? TypeRole.Environment
        : type.HasAttribute(Composition) ? TypeRole.Composition
        : TypeRole.None;

    public static bool IsEnvironment(this ITypeSymbol type) => type.Role() == TypeRole.Environment;

    /// <summary>The kind of routine that an attribute declares, if it declares one.</summary>
    public static RoutineKind? DeclaredRoutine(this AttributeData attribute) =>
        attribute.Is("PiisDsl.AsyncAttribute") ? RoutineKind.Async
        : attribute.Is("PiisDsl.SyncAttribute") ? RoutineKind.Sync
        : attribute.Is("PiisDsl.OnOthersAttribute") ? RoutineKind.OnOthers
        : attribute.Is("PiisDsl.OnPartnerAttribute") ? RoutineKind.OnPartner
        : attribute.Is("PiisDsl.InitialAttribute") ? RoutineKind.Initial
        : null;

    public static IEnumerable<AttributeData> RoutineAttributes(this ISymbol symbol) =>
        symbol.GetAttributes().Where(attribute => attribute.DeclaredRoutine() is not null);

    public static bool HasErrors(this AttributeData attribute) =>
        attribute.AttributeConstructor is null
        || attribute.ConstructorArguments.Length != attribute.AttributeConstructor.Parameters.Length
        || attribute.ConstructorArguments.Any(argument => argument.Kind == TypedConstantKind.Error)
        || attribute.NamedArguments.Any(argument => argument.Value.Kind == TypedConstantKind.Error);

    public static object? Named(this AttributeData attribute, string name) =>
        attribute.NamedArguments.FirstOrDefault(argument => argument.Key == name).Value is { Kind: not TypedConstantKind.Array } constant
            ? constant.Value
            : null;

    /// <summary>The types that a <c>params Type[]</c> attribute lists, each with the place where it does.</summary>
    public static IEnumerable<(ITypeSymbol? Type, Location? Location)> ListedTypes(this AttributeData attribute)
    {
        if (attribute.HasErrors() || attribute.ConstructorArguments[0] is not { Kind: TypedConstantKind.Array, IsNull: false } list)
            return [];
        var written = attribute.Syntax()?.DescendantNodes().OfType<TypeOfExpressionSyntax>().ToList();
        return list.Values.Select((value, index) =>
            (value.Value as ITypeSymbol, written?.Count == list.Values.Length ? written[index].Type.GetLocation() : attribute.Location()));
    }

    public static AttributeSyntax? Syntax(this AttributeData attribute) =>
        attribute.ApplicationSyntaxReference?.GetSyntax() as AttributeSyntax;

    public static Location? Location(this AttributeData attribute) => attribute.Syntax()?.GetLocation();

    /// <summary>The expression that is passed for a constructor parameter, by position or by name.</summary>
    public static ExpressionSyntax? Argument(this AttributeData attribute, int position)
    {
        string? name = attribute.AttributeConstructor?.Parameters.ElementAtOrDefault(position)?.Name;
        var arguments = attribute.Syntax()?.ArgumentList?.Arguments.Where(argument => argument.NameEquals is null).ToList();
        return (arguments?.Find(argument => argument.NameColon is { } colon && colon.Name.Identifier.ValueText == name)
            ?? arguments?.ElementAtOrDefault(position))?.Expression;
    }

    /// <summary>The expression that is assigned to a property of the attribute.</summary>
    public static ExpressionSyntax? Argument(this AttributeData attribute, string name) =>
        attribute.Syntax()?.ArgumentList?.Arguments
            .FirstOrDefault(argument => argument.NameEquals?.Name.Identifier.ValueText == name)?.Expression;
}
