package datasets

import (
	"fmt"
	"strconv"

	"github.com/vertexnom/vertexnom/graph/graphio"
)

const github = "https://raw.githubusercontent.com/"

var catalogue = []Dataset{
	{
		Name:        "ndmg-ds01876",
		Description: "a human connectome of 1759 vertices, labelled right, left or other; a coarser sibling of the paper's graph, not that graph",
		Credit:      `Kiar, Bridgeford et al., "A Principled Approach to Human Connectome Estimation and Mega-Analysis", 2017`,
		Terms:       "ODC-BY",
		address:     github + "neurodata/primitives-interfaces/413bb3c9f97f2638798f7023c55b61ddbed4b78a/",
		graphs:      []file{{"DS01876/DS01876_dataset/graphs/G1.gml", "8b3ca46745130831aa12e52d9f6976ab94209bde2c7a4c83253aa27bd56053b6"}},
		labels:      file{"DS01876/DS01876_dataset/tables/learningData.csv", "b8b04ca91ba762d0da34d7cb747738056a28542db5979e13ab2bab6189c03438"},
		idColumn:    "G1.nodeID",
		column:      "classLabel",
		class:       hemisphere,
	},
	{
		Name:        "larval-brain",
		Description: "the brain of a fruit fly larva, 3591 neurons, labelled by hemisphere (L, R, C) or by simple_group (18 classes)",
		Credit:      `Winding, Pedigo et al., "The connectome of an insect brain", 2023`,
		Terms:       "repository under the MIT licence",
		address:     github + "neurodata/bilateral-connectome/2f56a81187c364fa461ea8d99c299b2a75e58f69/",
		graphs:      []file{{"data/elife/G_edgelist.txt", "4f1e576776a1a02d3cc103d997e1ea7fa41a1f0e47859d94ee8f83790e2ed216"}},
		labels:      file{"data/elife/meta_data.csv", "9f393b4c481d31926aa46d031061a559db7999afe76a6ad7d740db43c6f785f4"},
		idColumn:    "1",
		column:      "hemisphere",
	},
	{
		Name:        "lastfm-asia",
		Description: "a social network of 7624 Last.fm users in Asia, in 18 classes numbered 0 to 17",
		Credit:      "Rozemberczki and Sarkar, CIKM 2020",
		Terms:       "repository under the MIT licence",
		address:     github + "benedekrozemberczki/FEATHER/045db7963fb367eb9aed6439ceea96320e8ac7cc/",
		graphs:      []file{{"new_node_level_dataset/edges/lastfm_asia_edges.csv", "548eacff61bff564ab5007831fa4a7a30e1a3956075ffd24e43310ed33555842"}},
		labels:      file{"new_node_level_dataset/target/lastfm_asia_target.csv", "91f19215f6eca8321feec038bd32900cf13fd4f7e041a9976cf202807c72ac16"},
		idColumn:    "id",
		column:      "target",
	},
	heterophilous("minesweeper", "a synthetic grid of 10000 cells with attributes and ten splits; 1 is a mine", "",
		file{"data/minesweeper.npz", "e664c8dacf1e8ac466c2c09ed4b237bd2c5541f47a6eae9c6092cb87f16412b3"}, undirected),
	heterophilous("tolokers", "11758 crowd workers who shared tasks, with attributes and ten splits; 1 was banned", "",
		file{"data/tolokers.npz", "dacf3ac94cec53d03cd2adb5255c08b33dee1656c33ca8164a464bd9450a1667"}, undirected),
	heterophilous("actor", "7600 actors who share Wikipedia pages, with keywords and ten splits, in 5 classes numbered from 0", "Tang et al. 2009; Pei et al. 2020; ",
		file{"data/actor.npz", "c350eef06b2c2a9bf8218be2b57cac6d4003d0922eb597a039e9123f75817816"}, undirected),
	heterophilous("texas", "183 web pages of a university, with their words and ten splits, in 5 classes numbered from 0", "Craven et al. 1998; Pei et al. 2020; ",
		file{"data/texas.npz", "b164b99e6c3d43e4ab07488ec59bd8c815f90cbc1bd4cf425ce587d2b534d844"}, undirected),
	heterophilous("chameleon-filtered", "890 Wikipedia pages with directed links, their nouns and ten splits, in 5 bands of traffic numbered from 0", "Rozemberczki, Allen and Sarkar 2021; ",
		file{"data/chameleon_filtered_directed.npz", "5a2d40701407188f1661d37a326484b49cc15251e0dedaa7bd380873dac80f21"}, directed),
	{
		Name:        "airports-usa",
		Description: "1190 airports joined by flights, in quartiles of activity numbered from 0",
		Credit:      "Ribeiro, Saverese and Figueiredo 2017",
		Terms:       "repository under the MIT licence",
		address:     github + "leoribeiro/struc2vec/77b4cc63e79a37b1496f340c7772d932038417ec/",
		graphs:      []file{{"graph/usa-airports.edgelist", "c73fec3eef27ed6d6ef4d8dfa7fd1604b959601a38d399eeaa1f87e8d8d58fc0"}},
		options:     undirected,
		labels:      file{"graph/labels-usa-airports.txt", "d4062ff3b3a67c3ae72b581bb68228433223e35d6f0b2d41844d197ad3772195"},
	},
	{
		Name:        "mushroom-body",
		Description: "209 neurons of a fruit fly larva's left mushroom body, directed and weighted, labelled K, P, O or I",
		Credit:      "Eichler et al. 2017",
		Terms:       "repository under the MIT licence",
		address:     github + "graspologic-org/graspologic/0aab4e0dd9a3387b0d761b4a0bb7ffd2a1a5ea25/",
		graphs:      []file{{"graspologic/datasets/drosophila/left_adjacency.csv", "f23ba630f10dff95164ddbbdccf7d4fe1ac01a9a8ed77db26069af4a6248a1cf"}},
		options:     directed,
		labels:      file{"graspologic/datasets/drosophila/left_cell_labels.csv", "a733652a33d5dde5c7cbdc9d8c0e679680cd000dc11edf3ea762a4da43b764c9"},
	},
	omim("omim-genes", "the genes of 242 diseases, among 12621 proteins in two layers: interactions and pathways", interactions, pathways),
	omim("omim-genes-ppi", "the same diseases and proteins, with the interactions alone", interactions),
	sides("sides-pharynx-1", "specimen_107", "18 neurons of the pharynx of the worm P. pacificus",
		"8f78570b29488a635b6ce2a4ebf4579c768210e81fd90903c1ee39e194b3122d", "9c185eac80ded2ec4df1eece7e1dbc58dbb3ab6fec4e48f9c82ca69f83f97e19"),
	sides("sides-pharynx-2", "specimen_148", "22 neurons of a second such pharynx",
		"54bd7e296611c1020aba946f47551672f1ee8d817a98f0db299aa680dcbdeae3", "63c38fb249bd83c979024c9f71a69afc34b0d5fe2abbf8163a6af6f31078df89"),
	sides("sides-herm", "herm_chem", "286 neurons of the worm C. elegans",
		"d78f7a313a3270bdf7873b7ccb786a0b4e0e3e856896b570e18ad192eb58400e", "8a4711b0ee3d5ec6f5ec5cab419c17958523ff39c3a03196807fa49b8e6b7f7a"),
	sides("sides-maggot", "maggot_subset", "1240 neurons of a fruit fly larva's brain",
		"1aa345fa15a114b169eb425e8c0f823fb3af61b27e8209e5a9a1721d6d74b8b0", "0be8d6c327b82f8fca7da2b62814cfb8ee98488e0c9b8c7fbcf540e317cb3685"),
}

var (
	directed   = graphio.Options{Directed: true}
	undirected = graphio.Options{Undirected: true}

	interactions = file{"Network_Generation/network_files/PPI_2016-11-23.gr", "d763d5da242a3e4c64e55793beef24825e57187015f04a26c54f8c359086988f"}
	pathways     = file{"Network_Generation/network_files/AllPathways_2016-11-24.gr", "a652666f9d39fc6ae4bb72072349a5dc797183ca46a8fe964bee5b194e5224b7"}
)

// heterophilous describes a graph of Platonov et al., whose one archive holds everything.
func heterophilous(name, description, origin string, archive file, options graphio.Options) Dataset {
	return Dataset{
		Name:        name,
		Description: description,
		Credit:      origin + "Platonov et al. 2023",
		Terms:       "repository under the MIT licence",
		address:     github + "yandex-research/heterophilous-graphs/a431395582e929d88271309716bea4fe24ce6318/",
		folder:      "heterophilous",
		graphs:      []file{archive},
		options:     options,
		labels:      archive,
		attributes:  archive,
	}
}

// omim describes the disease genes of Valdeolivas et al. on some of their networks.
func omim(name, description string, layers ...file) Dataset {
	return Dataset{
		Name:        name,
		Description: description,
		Credit:      "Valdeolivas et al. 2019; OMIM",
		Terms:       "no licence is stated, so do not redistribute the files",
		address:     github + "alberto-valdeolivas/RWR-MH/ee72a71b4a757a21d81a7d34af01c21f84e0abf0/Scripts_and_Files/",
		folder:      "omim-genes",
		graphs:      layers,
		options:     undirected,
		rankFirst:   len(layers) > 1,
		labels:      file{"Results_33/Monoplex.txt", "229abd0b3df1f46d5dc2fa75b6e21acb39b9189947589220f781882676840dc9"},
		sets:        true,
		idColumn:    "HGNC_Symbol",
		column:      "Disease_ID",
	}
}

// hemisphere reads NDMG's classLabel, which is one plus the vertex's main
// Desikan region.
func hemisphere(classLabel string) (string, error) {
	switch n, err := strconv.Atoi(classLabel); {
	case err != nil || n < 1 || n > 71:
		return "", fmt.Errorf("classLabel %q is not a number from 1 to 71", classLabel)
	case n == 1:
		return "other", nil
	case n <= 36:
		return "left", nil
	}
	return "right", nil
}

// sides describes a connectome whose left and right neurons are paired.
func sides(name, stem, description, edges, nodes string) Dataset {
	return Dataset{
		Name:        name,
		Description: description + ", labelled L or R and in known pairs",
		Credit:      `Pedigo, Winding, Priebe and Vogelstein, "Bisected graph matching improves automated pairing of bilaterally homologous neurons from connectomes", 2023`,
		Terms:       "repository under the MIT licence",
		address:     github + "neurodata/bgm/3cc3cac05c8de90c90ec723dd116c83ed812db45/",
		folder:      "connectome-sides",
		graphs:      []file{{"data/processed_split/" + stem + "_edgelist.csv", edges}},
		options:     graphio.Options{Format: "edgelist", Header: "no", Directed: true},
		labels:      file{"data/processed_split/" + stem + "_nodes.csv", nodes},
		idColumn:    "node_id",
		column:      "hemisphere",
		pairs:       "pair",
	}
}
