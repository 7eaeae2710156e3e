using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Functions;
using PromptGen.Compiler.Model;
using PromptGen.Compiler.Syntax;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Binding;

/// <summary>A member's name where a template reads it. <paramref name="Owner"/> is what messages call the value that has it.</summary>
internal sealed record MemberAccess(string Name, Span At, string Owner)
{
    /// <summary>Whether the member may be missing.</summary>
    public bool IsSafe { get; init; }

    /// <summary>Whether the template says that the value itself may be null.</summary>
    public bool ExpectsNull { get; init; }

    /// <summary>Whether it is given as a key, and so never means a dictionary's size.</summary>
    public bool IsKey { get; init; }

    public static MemberAccess OfContext(string name, Span at) => new(name, at, "this") { IsSafe = true };
}

/// <summary>Binds the members and items of values.</summary>
internal sealed class MemberBinder(BindingPass pass)
{
    private static readonly string[] DateParts =
    [
        "year",
        "month",
        "day",
        "day_of_year",
        "hour",
        "minute",
        "second",
        "millisecond",
    ];

    /// <summary>A member of a record that binding itself has made.</summary>
    public static BoundMember Known(BoundExpression record, string name) =>
        new(record, ((RecordType)record.Type).Shape.Find(name)!);

    public BoundExpression Bind(BoundExpression target, MemberAccess member, Site site) =>
        (member.IsKey ? null : site.Dialect.Property(target, member.Name)) ?? BindByType(target, member, site);

    private BoundExpression BindByType(BoundExpression target, MemberAccess member, Site site) =>
        target.Type switch
        {
            ErrorType or NullType => target,
            InferredType inferred => target with
            {
                Type = Inference.Member(
                    inferred.Usage,
                    AsFirstWritten(member, inferred, site),
                    site.Rules.ValuesMayBeMissing
                ),
            },
            RecordType record => BindField(target, record, member, site),
            ListType or MessagesType or { IsText: true } when site.Dialect.IsSize(member.Name) => Size(
                target,
                member.ExpectsNull || site.Dialect.NullHasNoSize
            ),
            AnyType or MapType => BindEntry(target, member, site),
            { IsDate: true } when DateParts.Contains(site.Dialect.DatePart(member.Name)) => LookUp(
                target,
                new BoundLiteral(site.Dialect.DatePart(member.Name)),
                null,
                PromptType.Int,
                site
            ),
            _ => NoSuchMember(target.Type, member, site),
        };

    // A host that sees the value may be given a dictionary, whose keys can differ in case alone.
    private MemberAccess AsFirstWritten(MemberAccess member, InferredType owner, Site site) =>
        site.Dialect.MembersIgnoreCase && !pass.Options.LeavesUndeclaredOpen
            ? member with
            {
                Name = owner.Usage.InKnownCase(member.Name),
            }
            : member;

    public BoundExpression BindIndex(
        BoundExpression target,
        BoundExpression key,
        Span targetSpan,
        Span keySpan,
        Site site
    )
    {
        if (key is BoundLiteral { Value: string name })
            return Bind(target, new MemberAccess(name, keySpan.Find(name), targetSpan.Text) { IsKey = true }, site);
        if (!site.Dialect.TakesTextAsIndex && target.Type is InferredType or AnyType)
            Inference.TypeMatters(key);

        return target.Type switch
        {
            InferredType inferred => target with { Type = Inference.Item(inferred.Usage, Inference.Printed(key).Type) },
            ErrorType => target,
            ListType list => LookUp(
                target,
                pass.Expressions.Expect(key, ParameterKind.Whole, keySpan, site),
                targetSpan.Text,
                list.Item,
                site
            ),
            MapType or AnyType or RecordType or NullType => LookUp(
                target,
                Inference.Printed(key),
                targetSpan.Text,
                ValueOf(target.Type),
                site
            ),
            { IsText: true } when site.Dialect.IndexesText => LookUp(
                target,
                Inference.Printed(key),
                null,
                PromptType.String,
                site
            ),
            _ => pass.Report(
                Problems.WrongType(
                    targetSpan,
                    $"'{targetSpan.Text}' is {TypeRules.Describe(target.Type)}, which has no items. Index a list or a dictionary."
                )
            ),
        };
    }

    private static BoundExpression Size(BoundExpression target, bool keepsNull)
    {
        var size = new BoundCall(CommonFunctions.Size, PromptType.Int, target);
        if (!keepsNull || target is BoundVariable { Type.IsNullable: false })
            return size;

        var isNull = new BoundBinary(BinaryOperator.Equal, target, BoundExpression.Null, PromptType.Bool);
        return new BoundConditional(isNull, BoundExpression.Null, size, PromptType.Int with { IsNullable = true });
    }

    private static BoundCall BindEntry(BoundExpression target, MemberAccess member, Site site)
    {
        var entry = LookUp(
            target,
            new BoundLiteral(member.Name),
            member.IsSafe ? null : member.Owner,
            ValueOf(target.Type),
            site
        );
        if (member.IsKey || !site.Dialect.DictionariesHaveSize || !site.Dialect.IsSize(member.Name))
            return entry;

        return new BoundCall(
            RuntimeFunctions.Member,
            target.Type is MapType ? PromptType.Int : entry.Type,
            entry.Arguments
        );
    }

    private static PromptType ValueOf(PromptType owner) => (owner as MapType)?.Value ?? PromptType.Any;

    /// <summary>A member or item found at run time. With a <paramref name="path"/> to name, its absence is an error.</summary>
    private static BoundCall LookUp(
        BoundExpression target,
        BoundExpression key,
        string? path,
        PromptType type,
        Site site
    ) =>
        new(
            site.Dialect.LookUp,
            type,
            target,
            key,
            new BoundLiteral(site.IsLenient || site.Rules.ValuesMayBeMissing ? null : path)
        );

    /// <summary>The tag, or a member that only some derived types have. It is null in the others.</summary>
    private static Field? VariantMember(RecordShape shape, string name)
    {
        var tags = shape.Variants.Select(variant => variant.Tag).OfType<DataScalar>().ToList();
        if (name == shape.Discriminator && tags.Count > 0)
        {
            var areTexts = tags.TrueForAll(tag => tag.Kind == ScalarKind.String);
            PromptType tagType = areTexts ? new EnumType(EnumShape.Of(tags.Select(tag => tag.Text!))) : PromptType.Any;
            return new Field(name, tagType with { IsNullable = true });
        }

        var members = shape.Variants.Select(variant => variant.Shape.Find(name)).OfType<Field>().ToList();
        return members.Count == 0
            ? null
            : new Field(
                members[0].Name,
                members.Select(member => member.Type).Aggregate(TypeRules.Either) with
                {
                    IsNullable = true,
                }
            );
    }

    private BoundExpression BindField(BoundExpression target, RecordType record, MemberAccess member, Site site)
    {
        var shape = record.Shape;
        if (shape.Find(member.Name) is { } known)
        {
            if (known.IsUndeclared && known.Span == member.At)
            {
                var declared = shape.Fields.Where(one => !one.IsUndeclared).Select(one => one.Name);
                pass.Report(
                    Problems.UndeclaredInOtherFormat(
                        member.At,
                        member.Name,
                        $"an optional member of '{member.Owner}'",
                        declared
                    )
                );
            }

            pass.References.Add(member.At, NamedSymbol.Of(known, shape), known.Type);
            return new BoundMember(target, known);
        }

        if (VariantMember(shape, member.Name) is { } own)
        {
            if (shape.Variants.Find(variant => variant.Shape.Find(member.Name) is not null)?.Shape is { } derived)
                pass.References.Add(member.At, NamedSymbol.Of(derived.Find(member.Name)!, derived), own.Type);
            return LookUp(target, new BoundLiteral(own.Name), null, own.Type, site);
        }

        var isGenerated = shape.ClrName is null;
        if (isGenerated && site.Rules.ValuesMayBeMissing && !pass.Inputs.IsSettled)
        {
            var added = new Field(member.Name, new InferredType(new Usage())) { Span = member.At, IsUndeclared = true };
            shape.Fields.Add(added);
            return new BoundMember(target, added);
        }

        var owner = isGenerated ? $"'{member.Owner}'" : $"'{member.Owner}' ({record.Display})";
        return pass.Report(
            Problems.UnknownMember(
                member.At,
                owner,
                member.Name,
                [.. shape.Fields.Select(one => isGenerated ? one.Name : one.Property)]
            )
        );
    }

    private BoundExpression NoSuchMember(PromptType type, MemberAccess member, Site site)
    {
        var fact = $"'{member.Owner}' is {TypeRules.Describe(type)}";
        if (site.Rules.ValuesMayBeMissing)
        {
            pass.Report(Problems.UndeclaredInOtherFormat(member.At, member.Name, "always empty: " + fact, []));
            return BoundExpression.Null;
        }

        var known =
            type.IsDate ? DateParts
            : (type is ListType || type.IsText) && member.Name != "size" ? ["size"]
            : [];
        return pass.Report(Problems.UnknownMember(member.At, fact + ", and", member.Name, known));
    }
}
