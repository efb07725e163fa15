// Every name that the public headers of release 1.0.0 declared. This compiles only while each is
// still declared. Never change it to suit a later release.

#include "common/bitrade/bitrade.h"
#include "common/bitrade/canonical.h"
#include "common/bitrade/samples.h"
#include "common/bitrade/shape.h"
#include "common/bitrade/slide.h"
#include "common/bitrade/species.h"
#include "common/bitrade/tau.h"
#include "common/bitrade/triangulation.h"
#include "common/counting/certify.h"
#include "common/counting/formulas.h"
#include "common/counting/published.h"
#include "common/formats/codecs.h"
#include "common/formats/drawing.h"
#include "common/formats/embedding.h"
#include "common/formats/file_actions.h"
#include "common/formats/format.h"
#include "common/formats/input.h"
#include "common/formats/inspection.h"
#include "common/formats/labelled_bitrade.h"
#include "common/formats/layout.h"
#include "common/formats/reader.h"
#include "common/formats/text.h"
#include "common/formats/writer.h"
#include "common/job/ancestors.h"
#include "common/job/clock.h"
#include "common/job/job.h"
#include "common/job/job_runner.h"
#include "common/listing/listing.h"
#include "common/listing/part.h"
#include "common/search/engine.h"
#include "common/search/filter/filter.h"
#include "common/search/filter/filter_spec.h"
#include "common/search/filter/filtered_search.h"
#include "common/search/filter/named_filter.h"
#include "common/search/instruction_set.h"
#include "common/search/search.h"
#include "common/search/species/code.h"
#include "common/search/species/flags.h"
#include "common/search/species/moves.h"
#include "common/search/species_counter.h"
#include "common/search/tally.h"
#include "common/util/address.h"
#include "common/util/build_info.h"
#include "common/util/cpus.h"
#include "common/util/duration.h"
#include "common/util/json_object.h"
#include "common/util/log.h"
#include "common/util/status_macros.h"
#include "common/util/stop_signal.h"
#include "common/util/text.h"
#include "proto/bitrade.grpc.pb.h"
#include "proto/bitrade.pb.h"
#include "proto/convert.h"
#include "proto/grpc_setup.h"

namespace release_1_0 {

// common/bitrade/bitrade.h
using bitrade::Bitrade;
using bitrade::Entry;
using bitrade::FindViolation;
using bitrade::kColumn;
using bitrade::kRow;
using bitrade::kSymbol;
using bitrade::ShapeOf;
using bitrade::ToBitrade;
using bitrade::ToTau;
using bitrade::UnseparatedLine;
using bitrade::UnseparatedLines;
using bitrade::Violation;

// common/bitrade/canonical.h
using bitrade::AutomorphismOrder;
using bitrade::CanonicalForm;
using bitrade::Canonicalizer;
using bitrade::CanonicalLabels;
using bitrade::kEndOfCycle;

// common/bitrade/samples.h
using bitrade::samples::CyclicTable;
using bitrade::samples::DisjointUnion;
using bitrade::samples::FromRows;
using bitrade::samples::Grow;
using bitrade::samples::Intercalate;
using bitrade::samples::PaperExample;
using bitrade::samples::RandomPermutation;
using bitrade::samples::RandomSpherical;
using bitrade::samples::Torus;

// common/bitrade/shape.h
using bitrade::Shape;
using bitrade::SphericalSize;
using bitrade::ToString;

// common/bitrade/slide.h
using bitrade::CanContract;
using bitrade::CanExpand;
using bitrade::CanonicalParent;
using bitrade::Contract;
using bitrade::Expand;
using bitrade::GreatestContraction;
using bitrade::HasContraction;
using bitrade::HasParent;

// common/bitrade/species.h
using bitrade::ClassesOfSpecies;
using bitrade::Conjugate;
using bitrade::Inverse;
using bitrade::kMaxClassesInSpecies;
using bitrade::ShapeOf;
using bitrade::ToTau;
using bitrade::ToTriangulation;

// common/bitrade/tau.h
using bitrade::Bicyclic;
using bitrade::ComponentPoints;
using bitrade::Components;
using bitrade::Conjugate;
using bitrade::Cycles;
using bitrade::FindViolation;
using bitrade::Genus;
using bitrade::Inverse;
using bitrade::Invert;
using bitrade::IsBicyclic;
using bitrade::IsConnected;
using bitrade::IsSpherical;
using bitrade::kAllRoles;
using bitrade::NextDirection;
using bitrade::Permutation;
using bitrade::PermutationTriple;
using bitrade::PreviousDirection;
using bitrade::Relabel;
using bitrade::Roles;
using bitrade::Slide;
using bitrade::Tau;
using bitrade::TauViolation;

// common/bitrade/triangulation.h
using bitrade::kMaxSize;
using bitrade::kMinSize;
using bitrade::Triangulation;

// common/counting/certify.h
using bitrade::Certify;
using bitrade::CheckResult;
using bitrade::Coverage;

// common/counting/formulas.h
using bitrade::ClassCount;
using bitrade::RootedCount;
using bitrade::TotalClassCount;

// common/counting/published.h
using bitrade::CompareFourConnectedWithPublished;
using bitrade::CompareWithPublished;
using bitrade::PublishedClasses;
using bitrade::PublishedFourConnectedSpecies;
using bitrade::PublishedSpecies;

// common/formats/codecs.h
using bitrade::formats::AppendCanonical;
using bitrade::formats::AppendCycles;
using bitrade::formats::AppendGraph6;
using bitrade::formats::AppendGrid;
using bitrade::formats::AppendJsonl;
using bitrade::formats::AppendLatex;
using bitrade::formats::AppendPlanarCode;
using bitrade::formats::AppendSage;
using bitrade::formats::AppendTriples;
using bitrade::formats::AppendTriplesBinary;
using bitrade::formats::CanonicalText;
using bitrade::formats::CycleNotation;
using bitrade::formats::CyclesParser;
using bitrade::formats::FromCanonicalText;
using bitrade::formats::FromPermutations;
using bitrade::formats::GridParser;
using bitrade::formats::JsonlParser;
using bitrade::formats::kCyclesHeader;
using bitrade::formats::kMaxAsciiVertices;
using bitrade::formats::kMaxPlanarCodeVertices;
using bitrade::formats::kMaxTriplesBinarySize;
using bitrade::formats::kPlanarCodeHeader;
using bitrade::formats::kSageHeader;
using bitrade::formats::LatexParser;
using bitrade::formats::LooksLikeAscii;
using bitrade::formats::LooksLikeCanonical;
using bitrade::formats::LooksLikeGraph6;
using bitrade::formats::LooksLikeLatex;
using bitrade::formats::LooksLikeTriples;
using bitrade::formats::LooksLikeTriplesBinary;
using bitrade::formats::NextDataLine;
using bitrade::formats::NextRecordLine;
using bitrade::formats::Parsed;
using bitrade::formats::Parser;
using bitrade::formats::ReadAscii;
using bitrade::formats::ReadCanonical;
using bitrade::formats::ReadGraph6;
using bitrade::formats::ReadPlanarCode;
using bitrade::formats::ReadTriples;
using bitrade::formats::ReadTriplesBinary;
using bitrade::formats::RewriteAsAscii;
using bitrade::formats::SageParser;
using bitrade::formats::Squares;
using bitrade::formats::SyntaxError;

// common/formats/drawing.h
using bitrade::DrawSvg;

// common/formats/embedding.h
using bitrade::formats::Embed;
using bitrade::formats::FromRings;
using bitrade::formats::Rings;
using bitrade::formats::ToRings;

// common/formats/file_actions.h
using bitrade::ConvertFile;
using bitrade::DrawFile;
using bitrade::InputFile;
using bitrade::InspectFile;
using bitrade::kMaxDrawnBitrades;

// common/formats/format.h
using bitrade::AllFormats;
using bitrade::Format;
using bitrade::FormatNames;
using bitrade::IsBinary;
using bitrade::ParseFormat;
using bitrade::ToString;

// common/formats/input.h
using bitrade::formats::Input;

// common/formats/inspection.h
using bitrade::Inspect;
using bitrade::Inspection;
using bitrade::ProblemJson;
using bitrade::ProblemTable;
using bitrade::ToJson;
using bitrade::ToTable;

// common/formats/labelled_bitrade.h
using bitrade::Complete;
using bitrade::CoordinateName;
using bitrade::kMaxCells;
using bitrade::kMaxLabelBytes;
using bitrade::LabelledBitrade;
using bitrade::Labels;
using bitrade::LinePlace;
using bitrade::TooManyCells;

// common/formats/layout.h
using bitrade::formats::Layout;
using bitrade::formats::LayOut;
using bitrade::formats::Point;

// common/formats/reader.h
using bitrade::Reader;

// common/formats/text.h
using bitrade::formats::AppendNumber;
using bitrade::formats::Excerpt;
using bitrade::formats::IsEmptyMark;
using bitrade::formats::IsPlainText;
using bitrade::formats::Normalize;
using bitrade::formats::ParseNumber;
using bitrade::formats::TextWidth;
using bitrade::formats::WithoutComment;

// common/formats/writer.h
using bitrade::AppendRecord;
using bitrade::FileHeader;

// common/job/ancestors.h
using bitrade::Ancestors;

// common/job/clock.h
using bitrade::Clock;
using bitrade::SystemClock;

// common/job/job.h
using bitrade::CountClasses;
using bitrade::CountSpecies;
using bitrade::Job;
using bitrade::JobResult;
using bitrade::kMaxJobNodes;
using bitrade::kMaxKeptPerJob;
using bitrade::kMaxRemainingNodes;
using bitrade::Matches;
using bitrade::RunSpec;

// common/job/job_runner.h
using bitrade::JobRunner;

// common/listing/listing.h
using bitrade::CodeSource;
using bitrade::ListCodes;
using bitrade::ListingOptions;
using bitrade::ListingSink;
using bitrade::ListSize;

// common/listing/part.h
using bitrade::ParsePart;
using bitrade::Part;

// common/search/engine.h
using bitrade::Engine;
using bitrade::LatestRule;
using bitrade::MakeSearch;
using bitrade::ParseEngine;
using bitrade::SearchSpec;
using bitrade::ToString;

// common/search/filter/filter.h
using bitrade::Filter;
using bitrade::IsFourConnected;
using bitrade::ParseShape;
using bitrade::ToString;

// common/search/filter/filter_spec.h
using bitrade::FilterSpec;

// common/search/filter/filtered_search.h
using bitrade::FilteredSearch;
using bitrade::Findings;

// common/search/filter/named_filter.h
using bitrade::FilterRegistration;
using bitrade::FindNamedFilter;
using bitrade::NamedFilter;
using bitrade::NamedFilters;

// common/search/instruction_set.h
using bitrade::ChooseInstructionSet;
using bitrade::InstructionSet;
using bitrade::SupportedInstructionSets;
using bitrade::ToString;

// common/search/search.h
using bitrade::Exploration;
using bitrade::kMaxNodeBytes;
using bitrade::Limits;
using bitrade::Node;
using bitrade::Search;
using bitrade::Visitor;

// common/search/species/code.h
using bitrade::species::Decode;
using bitrade::species::Encode;
using bitrade::species::Representative;
using bitrade::species::Summarize;

// common/search/species/flags.h
using bitrade::species::AddFlags;
using bitrade::species::Automorphism;
using bitrade::species::Carry;
using bitrade::species::Code;
using bitrade::species::CodeOf;
using bitrade::species::Flag;
using bitrade::species::KeepLeast;
using bitrade::species::PromisingFlags;
using bitrade::species::SummarizeOrbit;

// common/search/species/moves.h
using bitrade::species::Apex;
using bitrade::species::Bipyramid;
using bitrade::species::CanExpand;
using bitrade::species::Contract;
using bitrade::species::ContractionAt;
using bitrade::species::DescribeVertices;
using bitrade::species::Expand;
using bitrade::species::Join;
using bitrade::species::kMaxTriangles;
using bitrade::species::kMaxVertices;
using bitrade::species::Move;
using bitrade::species::NewTriangle;
using bitrade::species::NextColour;
using bitrade::species::PreviousColour;
using bitrade::species::ShapeOf;
using bitrade::species::Vertices;

// common/search/species_counter.h
using bitrade::SpeciesCounter;

// common/search/tally.h
using bitrade::Add;
using bitrade::AddSpecies;
using bitrade::Census;
using bitrade::SpeciesSummary;
using bitrade::Tally;

// common/util/address.h
using bitrade::Address;
using bitrade::ParseAddress;
using bitrade::ParseFullAddress;
using bitrade::ThisHost;
using bitrade::ToString;

// common/util/build_info.h
using bitrade::BuildName;

// common/util/cpus.h
using bitrade::AllowedCpus;
using bitrade::CgroupCpuQuota;

// common/util/duration.h
using bitrade::FormatDuration;
using bitrade::ParseDuration;

// common/util/json_object.h
using bitrade::JsonObject;

// common/util/log.h
using bitrade::LogError;
using bitrade::LogInfo;
using bitrade::LogWarning;
using bitrade::SetStatusLine;
using bitrade::TerminalWidth;

// common/util/stop_signal.h
using bitrade::SleepUnlessStopped;
using bitrade::StopSignal;

// common/util/text.h
using bitrade::Abbreviated;
using bitrade::AppendCodePoint;
using bitrade::IsUtf8;
using bitrade::JsonString;
using bitrade::kNotUtf8;
using bitrade::Plural;
using bitrade::Printable;
using bitrade::TakeCodePoint;

// proto/convert.h
using bitrade::AddEngines;
using bitrade::CheckWorker;
using bitrade::FromProto;
using bitrade::kMaxLeasesPerRequest;
using bitrade::kMaxMessageBytes;
using bitrade::kMaxNameBytes;
using bitrade::kMaxWorkerThreads;
using bitrade::ToProto;

// proto/grpc_setup.h
using bitrade::SetUpGrpc;

}  // namespace release_1_0
