using System.Text.Json;
using CsCheck;

namespace PromptGen.Tests.Rendering;

/// <summary>Random templates and values must give the same text from generated C# and from Scriban.</summary>
public class RendererAgreementTests
{
    private const string Header = """
        ---
        ignore: [PG0102]
        input:
          schema:
            s: string
            o?: string
            n: integer
            m?: integer
            f?: number
            d: decimal
            b: boolean
            c?: boolean
            e?(enum): [red, dark blue]
            day?: date
            xs?(array): string
            ns(array): number
            r?: { name: string, 'age?': integer, 'inner?': { size: boolean, end: string } }
            rows(array): { name: string, 'tags?(array)': string }
        ---

        """;

    private static readonly Gen<string> Texts = Seeded.Pick(
        "",
        " ",
        "a",
        "red",
        "İı ß",
        "😀e\u0301",
        "\n",
        "{{ s }}",
        "\"q\"\\",
        "0",
        "false",
        " padded text ",
        new string('w', 120)
    );

    private static readonly Gen<string> Text = Gen.Recursive<string>(
        (depth, self) =>
            depth > 1
                ? Seeded.Pick("s", "o", "e", "r.name", "r.inner.end", "'x'", "''", "\"a\\n\\\"{\"")
                : Gen.OneOf(
                    Seeded.Pick("s", "o", "e", "r.name", "r.inner.end", "'red'"),
                    Gen.Select(
                        self,
                        Seeded.Pick(
                            "upcase",
                            "downcase",
                            "strip",
                            "json",
                            "truncate 3",
                            "truncate 6 ''",
                            "truncate n '…'"
                        ),
                        (value, function) => $"({value} | {function})"
                    ),
                    Gen.Select(
                        self,
                        self,
                        Seeded.Pick("({0} | default {1})", "({0} ?? {1})", "({0} + {1})", "(b ? {0} : {1})"),
                        (left, right, format) => string.Format(null, format, left, right)
                    ),
                    Gen.Select(Seeded.Pick("xs", "ns", "rows"), self, (list, separator) =>
                        $"({list} | join {separator})"
                    ),
                    Seeded.Pick("r", "rows", "xs", "f", "d", "c", "day", "r.inner").Select(value => $"({value} | json)")
                )
    );

    private static readonly Gen<string> Number = Gen.OneOf(
        Seeded.Pick(
            "n",
            "m",
            "f",
            "r.age",
            "0",
            "2",
            "1.5",
            "-1",
            "xs.size",
            "rows.size",
            "(m ?? n)",
            "(m | default 4)"
        ),
        Text.Select(text => $"({text} | size)")
    );

    private static readonly Gen<string> Condition = Gen.Recursive<string>(
        (depth, self) =>
            Gen.OneOf(
                Seeded.Pick(
                    "b",
                    "c",
                    "xs",
                    "ns",
                    "r",
                    "r.inner",
                    "r.inner.size",
                    "day",
                    "d",
                    "d > 1",
                    "e == 'dark blue'",
                    "e != 'red'",
                    "c == b",
                    "c != false",
                    "r == null",
                    "m != null",
                    "xs == null",
                    "o == null"
                ),
                Text,
                Number,
                Gen.Select(Number, Seeded.Pick("==", "!=", "<", "<=", ">", ">="), Number, (left, symbol, right) =>
                    $"{left} {symbol} {right}"
                ),
                Gen.Select(Seeded.Pick("s", "o", "r.name"), Seeded.Pick("==", "!="), Text, (left, symbol, right) =>
                    $"{left} {symbol} {right}"
                ),
                depth > 1
                    ? Gen.Const("b")
                    : Gen.Select(
                        self,
                        Seeded.Pick("({0}) && ({1})", "({0}) || ({1})", "!({0})"),
                        self,
                        (left, format, right) => string.Format(null, format, left, right)
                    )
            )
    );

    private static readonly Gen<string> Body = Gen.Recursive<string>(
        (depth, self) =>
            Gen.OneOf(
                    Seeded.Pick(
                        "text",
                        " ",
                        "\n",
                        "\n  ",
                        "{ ",
                        "} ",
                        "{%{ {{ }%}",
                        "\nuser:\n",
                        "\nassistant:\n",
                        "\\",
                        "\""
                    ),
                    Gen.OneOf(Text, Number, Seeded.Pick("b", "c", "d", "day", "xs", "ns", "r", "rows"))
                        .Select(value => $"{{{{ {value} }}}}"),
                    depth > 1
                        ? Gen.Const("leaf")
                        : Gen.OneOf(
                            Gen.Select(Condition, self, Condition, self, self, (first, then, second, other, rest) =>
                                $"{{{{ if {first} }}}}{then}{{{{ else if {second} }}}}{other}{{{{ else }}}}{rest}{{{{ end }}}}"
                            ),
                            Gen.Select(self, self, (one, rest) =>
                                $"{{{{ case e }}}}{{{{ when 'red' }}}}{one}{{{{ else }}}}{rest}{{{{ end }}}}"
                            ),
                            Gen.Select(
                                Seeded.Pick("xs", "ns", "rows"),
                                self,
                                Seeded.Pick("index", "first", "last", "rindex", "length", "even", "odd"),
                                self,
                                (list, body, fact, none) =>
                                    $"{{{{ for x in {list} }}}}{body}{{{{ x }}}}{{{{ for.{fact} }}}}{{{{ else }}}}{none}{{{{ end }}}}"
                            ),
                            self.Select(body =>
                                $"{{{{ for row in rows }}}}{{{{ for tag in row.tags }}}}{{{{ tag }}}}{body}{{{{ end }}}}{{{{ for.index + 1 }}}}{{{{ end }}}}"
                            ),
                            Text.Select(value => $"{{{{ include 'part' word: {value} }}}}")
                        )
                )
                .Array[1, 3]
                .Select(string.Concat)
    );

    [Fact]
    public void Both_renderers_give_the_same_messages()
    {
        var templates = Seeded.Draw(
            Gen.Select(Seeded.Pick("", "system:\n"), Body, (start, body) => Header + start + body),
            150
        );
        var files = templates
            .Select((template, index) => KeyValuePair.Create($"p{index}.md", template))
            .Append(new("_part.md", "<{{ word }}{{ if word }}{{ n }}{{ end }}>\n"))
            .ToDictionary();
        var (direct, scriban) = (
            new TestProject(files).Build(),
            new TestProject(files).With("renderer", "scriban").Build()
        );
        direct.Load();
        var values = Seeded.Draw(Values(), 25);

        for (var i = 0; i < templates.Count; i++)
        {
            Assert.DoesNotContain("// Scriban renders", direct.Source($"P{i}Prompt"));
            foreach (var inputs in values)
            {
                var (one, other) = (
                    Everywhere.Dump(direct.Call($"p{i}", inputs).ToMessages()),
                    Everywhere.Dump(scriban.Call($"p{i}", inputs).ToMessages())
                );
                Assert.True(one == other, $"{templates[i][Header.Length..]}\n{inputs}\nC#: {one}\nScriban: {other}");
            }
        }
    }

    private static Gen<string> Values()
    {
        static Gen<object> Maybe<T>(Gen<T> value) =>
            Gen.Frequency((1, Gen.Const(0).Select(object (_) => null)), (2, value.Select(object (one) => one)));
        var real = Seeded.Pick(0, 1.5, 2, -0.25, 1e21, 1e-7);
        var record = Gen.Select(
            Texts,
            Maybe(Gen.Int[0, 3]),
            Maybe(Gen.Select(Gen.Bool, Texts, (size, end) => new { size, end })),
            (name, age, inner) =>
                new
                {
                    name,
                    age,
                    inner,
                }
        );
        var row = Gen.Select(Texts, Maybe(Texts.Array[0, 2]), (name, tags) => new { name, tags });
        var first = Gen.Select(
            Texts,
            Maybe(Texts),
            Gen.Int[-2, 12],
            Maybe(Gen.Int[0, 3]),
            Maybe(real),
            Seeded.Pick(0m, 1.50m, -3m),
            Gen.Bool
        );
        var second = Gen.Select(
            Maybe(Gen.Bool),
            Maybe(Seeded.Pick("red", "dark blue")),
            Maybe(Gen.Const("2030-01-31")),
            Maybe(Texts.Array[0, 3]),
            real.Array[0, 3],
            Maybe(record),
            row.Array[0, 3]
        );
        return Gen.Select(first, second, (x, y) => JsonSerializer.Serialize(
                new
                {
                    s = x.Item1,
                    o = x.Item2,
                    n = x.Item3,
                    m = x.Item4,
                    f = x.Item5,
                    d = x.Item6,
                    b = x.Item7,
                    c = y.Item1,
                    e = y.Item2,
                    day = y.Item3,
                    xs = y.Item4,
                    ns = y.Item5,
                    r = y.Item6,
                    rows = y.Item7,
                }
            ));
    }
}
