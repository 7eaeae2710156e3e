using PromptGen.Compiler.Bound;
using PromptGen.Compiler.Data;
using PromptGen.Compiler.Diagnostics;
using PromptGen.Compiler.Text;
using PromptGen.Compiler.Types;

namespace PromptGen.Compiler.Declarations;

/// <summary>Settles the reply's type: checks the <c>json output</c> examples against it, or derives it from them.</summary>
internal sealed class OutputBinder(List<Problem> problems)
{
    public PromptType? Bind(PromptType? declared, Span at, IEnumerable<Span> examples)
    {
        var type = declared is null ? null : BuiltTypes.OfReply(declared with { IsNullable = false }, at, problems);
        foreach (var span in examples.Distinct())
        {
            try
            {
                var example = JsonReader.Read(span, Rule.BadExample);
                if (declared is null)
                    type = Merge(type ?? new NullType(), example, "$", 0);
                else
                    new DataChecker(
                        (place, path, fault) =>
                            problems.Add(
                                Problems.BadExample(
                                    place,
                                    $"This example contradicts the output schema at {path}: {fault}."
                                )
                            ),
                        loose: false
                    ).Check(Unwrap(example, type!), type!, "$");
            }
            catch (ProblemException fault)
            {
                problems.Add(fault.Problem);
            }
        }

        return declared is null && type is not null ? Finish(type) with { IsNullable = false } : type;
    }

    /// <summary>An example without the wrapper in which a reply that is no object travels.</summary>
    public static DataNode Unwrap(DataNode example, PromptType type)
    {
        var isOneOfSeveral = type is RecordType record && example[record.Shape.Discriminator] is not null;
        return JsonSchemaWriter.IsWrapped(type) && !isOneOfSeveral && example["value"] is { } inner ? inner : example;
    }

    private static PromptType Finish(PromptType type)
    {
        foreach (var member in (type as RecordType)?.Shape.Fields ?? [])
            member.Type = Finish(member.Type);

        // Text is the likeliest type for what the examples show only as null or an empty list.
        return type is NullType ? PromptType.String with { IsNullable = type.IsNullable }
            : type is ListType list ? list with { Item = Finish(list.Item) }
            : type;
    }

    /// <summary>The type that fits the examples so far and this value too. <see cref="NullType"/> stands for nothing seen yet.</summary>
    private PromptType Merge(PromptType known, DataNode value, string path, int depth)
    {
        if (depth > Limits.Nesting)
            throw new ProblemException(Problems.TooDeep(value.Span, "The example"));

        PromptType? merged = (known, value) switch
        {
            (_, { IsNull: true }) => known with { IsNullable = true },
            (NullType or ListType, DataList) => new ListType(
                value
                    .Items.Select((item, index) => (item, index))
                    .Aggregate((known as ListType)?.Item ?? new NullType(), (item, next) =>
                        Merge(item, next.item, $"{path}[{next.index}]", depth + 1)
                    )
            ),
            (NullType or RecordType, DataMap) => MergeRecord((known as RecordType)?.Shape, value, path, depth),
            (NullType or { IsNumber: true }, DataScalar { Number: { } number }) => value.Text!.IndexOfAny([
                '.',
                'e',
                'E',
            ]) >= 0
            || Math.Abs(number) > 9e18
            || known is ScalarType { Scalar.Id: "Double" }
                ? PromptType.Double
            : Math.Abs(number) > int.MaxValue || known is ScalarType { Scalar.Id: "Int64" }
                ? new ScalarType(Scalar.Long)
            : PromptType.Int,
            (NullType or { IsBool: true }, DataScalar { Kind: ScalarKind.Bool }) => PromptType.Bool,
            (NullType or { IsText: true }, DataScalar { Kind: ScalarKind.String }) => PromptType.String,
            _ => null,
        };
        if (merged is null)
            problems.Add(
                Problems.BadExample(
                    value.Span,
                    $"The examples disagree at {path}: an earlier one has {TypeRules.Describe(known)}, and this has {value.Describe()}. Make them agree, or state 'output: schema:'."
                )
            );
        return merged is null ? known : merged with { IsNullable = merged.IsNullable || known.IsNullable };
    }

    private RecordType MergeRecord(RecordShape? known, DataNode value, string path, int depth)
    {
        var shape = known ?? new RecordShape();
        foreach (var absent in shape.Fields.Where(member => value.Entry(member.Name) is null))
            absent.Type = absent.Type with { IsNullable = true };

        foreach (var entry in value.Entries.Take(1000))
        {
            var member = shape.Fields.Find(one => one.Name == entry.Key);
            if (member is null)
                shape.Fields.Add(
                    member = new Field(entry.Key, new NullType { IsNullable = known is not null })
                    {
                        Span = entry.KeySpan,
                    }
                );
            member.Type = Merge(member.Type, entry.Value, $"{path}.{entry.Key}", depth + 1);
        }

        return new RecordType(shape);
    }
}
