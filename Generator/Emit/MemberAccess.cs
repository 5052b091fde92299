namespace PiisDsl.Generator.Emit;

/// <summary>
/// Spells the use of a member of the machine's instance or of a struct in it, and declares an accessor where C# would not allow it by name.
/// </summary>
internal sealed class MemberAccess(INamedTypeSymbol type, Compilation compilation)
{
    public const string Instance = "Instance";

    readonly List<(ISymbol Member, string Name)> accessors = [];
    readonly List<(StructLayout Layout, string Name)> factories = [];

    public string NameOf(ITypeSymbol named) => ExternAliases.FullName(named, compilation);

    public string Create(IMethodSymbol constructor) =>
        type.IsValueType && constructor.IsImplicitlyDeclared ? "default"
        : Reach.ByNew(constructor) ? $"new {Code.Type(type)}()"
        : $"{AccessorOf(constructor)}()";

    public string Read(IFieldSymbol storage) =>
        storage.AssociatedSymbol is IPropertySymbol property && Reach.IsPlainlyWritable(property, type, compilation)
            ? Use(property)
            : Use(storage);

    /// <summary>Reads a field of a struct or an object.</summary>
    public string ReadIn(string value, IFieldSymbol storage) =>
        storage is { ContainingType.IsValueType: true, AssociatedSymbol: IPropertySymbol property }
        && Reach.IsPlainlyInitializable(property, type, compilation)
            ? UseIn(value, property)
            : UseIn(value, storage);

    public string Assignable(IFieldSymbol storage) =>
        storage.IsReadOnly && Reach.ByName(storage, type, compilation) ? Unlock(storage, Use(storage), Target) : Read(storage);

    /// <summary>Reads a field or a property, or calls a method.</summary>
    public string Use(ISymbol member, IEnumerable<string>? arguments = null) =>
        member is IFieldSymbol { ConstantValue: bool constant } ? (constant ? "true" : "false")
        : member.IsStatic ? Use(Code.Type(type), "default", member, arguments ?? [])
        : Use(Instance, Target, member, arguments ?? []);

    /// <summary>The same for a member of a struct, an object or a queue.</summary>
    public string UseIn(string value, ISymbol member) => member switch
    {
        IFieldSymbol field when IsReflected(field) => $"(({NameOf(field.Type)}){AccessorOf(field)}.GetValue({value}))",
        IFieldSymbol { ContainingType.IsReferenceType: true } => $"{AccessorOf(member)}({value})",
        _ => Use(value, value, member, []),
    };

    /// <summary>What makes a struct or an object from the values of its fields, without running any of the user's code.</summary>
    public string FactoryOf(StructLayout layout)
    {
        if (layout is { Type.IsTupleType: true, Fields.Count: > 1 })
            return "";
        if (factories.Find(factory => factory.Layout.Type.IsSameAs(layout.Type)).Name is { } known)
            return known;
        string name = Unused($"New_{Code.AsIdentifierPart(layout.Type.Name)}");
        factories.Add((layout, name));
        return name;
    }

    public static string Modifier(IParameterSymbol parameter) =>
        parameter.RefKind switch { RefKind.None => "", RefKind.Ref => "ref ", _ => "in " };

    /// <summary>Declares the factories and accessors that have been used.</summary>
    public void WriteHelpers(CodeWriter writer)
    {
        foreach (var (layout, name) in factories)
            WriteFactory(writer, layout, name);
        foreach (var (member, name) in accessors)
            WriteAccessor(writer, member, name);
    }

    // An accessor cannot reach into a generic class.
    static bool IsReflected(ISymbol member) => member is IFieldSymbol { ContainingType: { IsGenericType: true, IsReferenceType: true } };

    string Target => type.IsValueType ? $"ref {Instance}" : Instance;

    /// <param name="owner">What stands before the dot.</param>
    /// <param name="target">The same, as the first argument of an accessor.</param>
    string Use(string owner, string target, ISymbol member, IEnumerable<string> arguments)
    {
        if (!Reach.ByName(member, type, compilation))
            return $"{AccessorOf((member as IPropertySymbol)?.Getter() ?? member)}({string.Join(", ", [target, .. arguments])})";
        string named = $"{owner}.{Code.Identifier(member.Name)}";
        return member is IMethodSymbol ? $"{named}({string.Join(", ", arguments)})" : named;
    }

    // An accessor cannot reach into a generic type, and before C# 12 Unsafe.AsRef cannot always be assigned to.
    string Unlock(IFieldSymbol storage, string byName, string target) =>
        storage.ContainingType.IsGenericType ? $"{Code.SystemServices}.Unsafe.AsRef(in {byName})" : $"{AccessorOf(storage)}({target})";

    void WriteFactory(CodeWriter writer, StructLayout layout, string name)
    {
        var parameters = layout.Fields.Select((field, index) => $"{NameOf(field.Layout.Type)} field{index}");
        writer.Gap();
        using var body = writer.Block($"static {NameOf(layout.Type)} {name}({string.Join(", ", parameters)})");
        string made = NameOf(layout.Type);
        string blank = $"({made}){Code.SystemServices}.RuntimeHelpers.GetUninitializedObject(typeof({made}))";
        writer.Line($"{made} value = {(layout.Type.IsValueType ? "default" : blank)};");
        var monitors = ((INamedTypeSymbol)layout.Type).InstanceFields().Where(Classes.IsMonitor);
        writer.Lines(monitors.Select(monitor => Assignment(monitor, $"new {NameOf(monitor.Type)}()")));
        writer.Lines(layout.Fields.Select((field, index) => Assignment(field.Storage, $"field{index}")));
        writer.Line("return value;");
    }

    string Assignment(IFieldSymbol storage, string source)
    {
        string name = Code.Identifier(storage.Declared().Name);
        return storage.AssociatedSymbol switch
        {
            _ when IsReflected(storage) => $"{AccessorOf(storage)}.SetValue(value, {source});",
            _ when storage.ContainingType.IsReferenceType => $"{AccessorOf(storage)}(value) = {source};",
            IPropertySymbol property when Reach.IsPlainlyWritable(property, type, compilation) => $"value.{name} = {source};",
            IPropertySymbol when storage.ContainingType.IsGenericType => $"value = value with {{ {name} = {source} }};",
            null when Reach.ByName(storage, type, compilation) =>
                $"{(storage.IsReadOnly ? Unlock(storage, $"value.{name}", "in value") : $"value.{name}")} = {source};",
            _ => $"{AccessorOf(storage)}(in value) = {source};",
        };
    }

    void WriteAccessor(CodeWriter writer, ISymbol member, string name)
    {
        writer.Gap();
        string attribute = $"{Code.SystemServices}.UnsafeAccessor({Code.SystemServices}.UnsafeAccessorKind";
        string owner = NameOf(member.ContainingType);
        if (member is IMethodSymbol { MethodKind: MethodKind.Constructor })
        {
            writer.Line($"[{attribute}.Constructor)]");
            writer.Line($"static extern {owner} {name}();");
            return;
        }

        if (IsReflected(member))
        {
            const string Flags = "global::System.Reflection.BindingFlags";
            writer.Line($"static readonly global::System.Reflection.FieldInfo {name} = typeof({owner})");
            writer.Line($"    .GetField({Code.Literal(member.MetadataName)}, {Flags}.Instance | {Flags}.Public | {Flags}.NonPublic);");
            return;
        }

        var method = member as IMethodSymbol;
        string kind = (member.IsStatic ? "Static" : "") + (method is null ? "Field" : "Method");
        string result = (method is { RefKind: RefKind.None } ? "" : "ref ") + NameOf(member.ValueType()!);
        var parameters = method?.Parameters.Select(each => $"{Modifier(each)}{NameOf(each.Type)} argument{each.Ordinal}") ?? [];

        // With 'in', a struct that is no variable can be read too.
        string passing = member.IsStatic || !member.ContainingType.IsValueType ? "" : member.ContainingType.IsSameAs(type) ? "ref " : "in ";
        writer.Line($"[{attribute}.{kind}, Name = {Code.Literal(member.MetadataName)})]");
        writer.Line($"static extern {result} {name}({string.Join(", ", [$"{passing}{owner} target", .. parameters])});");
    }

    string AccessorOf(ISymbol member)
    {
        if (accessors.Find(accessor => accessor.Member.IsSameAs(member)).Name is { } known)
            return known;

        string name = Unused(member is IMethodSymbol { MethodKind: MethodKind.Constructor }
            ? "Create"
            : $"{(member is IFieldSymbol ? "Field" : "Call")}_{Code.AsIdentifierPart(member.SourceName())}");
        accessors.Add((member, name));
        return name;
    }

    string Unused(string name) =>
        accessors.Exists(accessor => accessor.Name == name) || factories.Exists(factory => factory.Name == name)
            ? Unused($"{name}_")
            : name;
}
